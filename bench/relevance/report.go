package main

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/nearword/nearword/bench/internal/report"
)

func writeReport(w io.Writer, s settings, results []result) error {
	seeds := fmt.Sprint("Seed ", s.seed)
	if s.seeds > 1 {
		seeds = fmt.Sprintf("Seeds %d to %d: the mean, with the least and the greatest", s.seed, s.seed+uint64(s.seeds)-1)
	}
	sections := []string{seeds + "\n", summaryTable(s, results), setupsTable(results), collectionsTable(results)}
	for _, r := range results {
		if s.failures && len(r.failures) > 0 {
			sections = append(sections, failuresTable(r))
		}
	}
	sections = slices.DeleteFunc(sections, func(section string) bool { return section == "" })
	_, err := io.WriteString(w, strings.Join(sections, "\n"))
	return err
}

// figure shows a score as the docs do, without its leading zero.
func figure(score float64) string { return strings.TrimPrefix(fmt.Sprintf("%.3f", score), "0") }

// String shows the mean, and the least and the greatest if the seeds differ.
func (s scores) String() string {
	bySeed := s.bySeed()
	least, greatest := figure(slices.Min(bySeed)), figure(slices.Max(bySeed))
	if least == greatest {
		return least
	}
	return fmt.Sprintf("%s (%s–%s)", figure(s.mean()), least, greatest)
}

func summaryTable(s settings, results []result) string {
	headings := []string{"Task", "Topics", "Nearword", "Target"}
	if s.lucene {
		headings = append(headings, "Lucene", "Its best set-up")
	}
	table := report.NewTable(headings...)
	for _, r := range results {
		cells := []string{r.title, report.Grouped(r.topicCount), r.nearword.String(), ""}
		if r.target > 0 {
			cells[3] = figure(r.target)
		}
		if s.lucene && len(r.setups) == 0 {
			cells = append(cells, "", "")
		} else if s.lucene {
			best := slices.MaxFunc(r.setups, func(a, b string) int { return cmp.Compare(r.lucene[a].mean(), r.lucene[b].mean()) })
			cells = append(cells, r.lucene[best].String(), best)
		}
		table.Row(cells...)
	}
	return table.String()
}

// setupsTable shows each of Lucene's set-ups, if it was run.
func setupsTable(results []result) string {
	results = slices.DeleteFunc(slices.Clone(results), func(r result) bool { return len(r.lucene) == 0 })
	if len(results) == 0 {
		return ""
	}
	setups := allSetups()
	table := report.NewTable(append([]string{"Lucene"}, setups...)...)
	for _, r := range results {
		cells := make([]string, len(setups))
		for i, setup := range setups {
			if s, ok := r.lucene[setup]; ok {
				cells[i] = figure(s.mean())
			}
		}
		table.Row(append([]string{r.name}, cells...)...)
	}
	return table.String()
}

// collectionsTable breaks down the rows that are means over the test collections.
func collectionsTable(results []result) string {
	results = slices.DeleteFunc(slices.Clone(results), func(r result) bool { return len(r.collections) < 2 })
	if len(results) == 0 {
		return ""
	}
	headings := []string{"Nearword's nDCG@10"}
	for _, c := range results[0].collections {
		headings = append(headings, c.name)
	}
	table := report.NewTable(headings...)
	for _, r := range results {
		cells := []string{r.name}
		for _, bySeed := range r.nearword {
			cells = append(cells, fmt.Sprintf("%.4f", mean(bySeed)))
		}
		table.Row(cells...)
	}
	return table.String()
}

func failuresTable(r result) string {
	if r.check != nil {
		return failedChecksTable(r)
	}
	table := report.NewTable("Query ("+r.name+")", "Wanted", "Its rank", "First hit")
	for _, f := range r.failures {
		rank := fmt.Sprint(f.rank)
		if f.rank == 0 {
			rank = fmt.Sprint("> ", depth)
		}
		table.Row(f.query, f.wanted, rank, strings.ReplaceAll(f.first, "|", `\|`))
	}
	return table.String()
}

func failedChecksTable(r result) string {
	table := report.NewTable("Query ("+r.name+")", "Meant", "Suggestion", "First hit")
	for _, f := range r.failures {
		table.Row(f.query, f.wanted, f.suggestion, strings.ReplaceAll(f.first, "|", `\|`))
	}
	return table.String()
}
