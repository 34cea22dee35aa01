package main

import (
	"fmt"
	"io"
	"strings"
)

func writeReport(w io.Writer, s settings, rows []row, results [][]result) error {
	var out strings.Builder
	fmt.Fprintf(&out, "Seed %d\n\n| %-46s | Topics | Nearword | Target |\n|:%s|-------:|---------:|-------:|\n", s.seed, "Task", strings.Repeat("-", 47))
	for i, r := range rows {
		topics, sum, target := 0, 0.0, ""
		for _, part := range results[i] {
			topics, sum = topics+part.topics, sum+part.score
		}
		if r.target > 0 {
			target = fmt.Sprintf("%.3f", r.target)
		}
		fmt.Fprintf(&out, "| %-46s | %6d | %8.4f | %6s |\n", r.title, topics, sum/float64(len(results[i])), target)
	}
	writeCollections(&out, rows, results)
	for i, r := range rows {
		for _, part := range results[i] {
			if s.failures && len(part.failures) > 0 {
				writeFailures(&out, r.name, part.failures)
			}
		}
	}
	_, err := io.WriteString(w, out.String())
	return err
}

// writeCollections breaks down the rows that are means over the test collections.
func writeCollections(out io.Writer, rows []row, results [][]result) {
	headed := false
	for i, r := range rows {
		if len(r.collections) < 2 {
			continue
		}
		header, line := "| nDCG@10  |", fmt.Sprintf("| %-8s |", r.name)
		for c, part := range results[i] {
			header += fmt.Sprintf(" %9s |", r.collections[c].name)
			line += fmt.Sprintf(" %9.4f |", part.score)
		}
		if !headed {
			fmt.Fprintf(out, "\n%s\n|:---------|%s\n", header, strings.Repeat("----------:|", len(r.collections)))
			headed = true
		}
		fmt.Fprintln(out, line)
	}
}

func writeFailures(out io.Writer, name string, failures []failure) {
	fmt.Fprintf(out, "\n| Query (%s) | Wanted | Its rank | First hit |\n|:--|:--|--:|:--|\n", name)
	for _, f := range failures {
		rank := fmt.Sprint(f.rank)
		if f.rank == 0 {
			rank = fmt.Sprint("> ", depth)
		}
		fmt.Fprintf(out, "| %s | %s | %s | %s |\n", f.query, f.wanted, rank, strings.ReplaceAll(f.first, "|", `\|`))
	}
}
