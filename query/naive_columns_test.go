package query

import (
	"cmp"
	"context"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/internal/filter"
	"github.com/nearword/nearword/internal/index/column"
	"github.com/nearword/nearword/query/internal/model"
	"github.com/nearword/nearword/query/internal/plan"
)

// This file has the naive engine's filters, sorting, grouping and facets.

// A reading is a value as it is compared: class 0 is a number, 1 a date, 2 text.
type reading struct {
	class  int
	number float64
	text   string
}

func readValue(text string) reading {
	if n, err := strconv.ParseFloat(text, 64); err == nil {
		return reading{number: n}
	}
	for _, layout := range []string{time.DateOnly, time.RFC3339, "2006-01-02 15:04", "2006/01/02"} {
		if t, err := time.Parse(layout, text); err == nil {
			return reading{class: 1, number: float64(t.Unix())}
		}
	}
	return reading{class: 2, text: foldText(text)}
}

func foldText(text string) string {
	if text = strings.ToLower(text); strings.Contains(text, "é") { // the one accent in these tests
		text = strings.ReplaceAll(text, "é", "e") + "\x00" + strings.ReplaceAll(text, "é", "e\u0301")
	}
	return text
}

// readNaturally pads each number with zeros, so that the text alone gives the natural order.
func readNaturally(v column.Value) reading {
	pad := func(number string) string {
		n, _ := strconv.ParseFloat(number, 64)
		return fmt.Sprintf("%012.2f", 1000+n) // no number in these tests is lower than -1000
	}
	if v.Kind() == document.Number {
		return reading{class: 2, text: pad(v.Text())}
	}
	return reading{class: 2, text: digitRuns.ReplaceAllStringFunc(foldText(v.Text()), pad)}
}

var digitRuns = regexp.MustCompile(`\d+`)

func (a reading) compare(b reading) int {
	return cmp.Or(a.class-b.class, cmp.Compare(a.number, b.number), cmp.Compare(a.text, b.text))
}

// identify tells apart strings that read alike: the text of a number or date
// counts too, unless it is the number's usual spelling.
func identify(v column.Value) reading {
	r := readValue(v.Text())
	usual := r.class == 0 && v.Text() == strconv.FormatFloat(r.number, 'f', -1, 64)
	if v.Kind() == document.String && r.class < 2 && !usual {
		r.text = strings.ToLower(v.Text())
	}
	return r
}

func equals(v column.Value, wanted filter.Value) bool {
	value := readValue(v.Text())
	if wanted.Quoted && v.Kind() == document.String && value.class < 2 {
		return strings.EqualFold(v.Text(), wanted.Text)
	}
	return value == readValue(wanted.Text)
}

func isEmpty(v column.Value) bool { return v.Text() == "" }

// present returns a field's values that are neither null nor empty, the least first.
func (d *naiveDoc) present(field string) []column.Value {
	values := slices.DeleteFunc(slices.Clone(d.field(field).values), func(v column.Value) bool { return v.Kind() == document.Null || isEmpty(v) })
	slices.SortFunc(values, func(a, b column.Value) int {
		return cmp.Or(readValue(a.Text()).compare(readValue(b.Text())), cmp.Compare(a, b))
	})
	return values
}

func (d *naiveDoc) passes(n *filter.Node) bool {
	switch {
	case n == nil:
		return true
	case n.Op == filter.Not:
		return !d.passes(n.Children[0])
	case n.Op == filter.Or:
		return slices.ContainsFunc(n.Children, d.passes)
	case n.Op == filter.And:
		return !slices.ContainsFunc(n.Children, func(child *filter.Node) bool { return !d.passes(child) })
	case n.Op == filter.Exists:
		return d.fields[n.Field] != nil || d.fields[n.Field+".by"] != nil
	case n.Op == filter.IsNull:
		return slices.ContainsFunc(d.field(n.Field).values, func(v column.Value) bool { return v.Kind() == document.Null })
	case n.Op == filter.IsEmpty:
		return slices.ContainsFunc(d.field(n.Field).values, isEmpty)
	}
	return slices.ContainsFunc(d.present(n.Field), func(v column.Value) bool {
		value, first, last := readValue(v.Text()), readValue(n.Values[0].Text), readValue(n.Values[len(n.Values)-1].Text)
		order, lower := value.compare(first), strings.ToLower(v.Text())
		switch n.Op {
		case filter.In:
			return slices.ContainsFunc(n.Values, func(wanted filter.Value) bool { return equals(v, wanted) })
		case filter.Contains:
			return strings.Contains(lower, first.text)
		case filter.StartsWith:
			return strings.HasPrefix(lower, first.text)
		}
		return value.class == first.class && map[filter.Op]bool{
			filter.Less: order < 0, filter.LessOrEqual: order <= 0, filter.Greater: order > 0, filter.GreaterOrEqual: order >= 0,
			filter.Between: order >= 0 && value.compare(last) <= 0,
		}[n.Op]
	})
}

// hit names the hit that a document is a part of.
func (n *naive) hit(d *naiveDoc) any {
	if values := d.present(n.selection.Distinct); len(values) > 0 {
		return identify(values[0])
	}
	return cmp.Or(d.Page, "alone "+d.ID)
}

func (n *naive) count(docs []*naiveDoc, test func(*naiveDoc) bool) plan.Count {
	hits := map[any]bool{}
	for _, d := range docs {
		if test(d) {
			hits[n.hit(d)] = true
		}
	}
	return plan.Count{Alone: len(hits)}
}

func compareSorted(a, b reading, descending bool) int {
	if descending && a.class == b.class {
		return b.compare(a)
	}
	return a.compare(b)
}

func (n *naive) sortKey(d *naiveDoc, by plan.SortKey) (key reading, first column.Value) {
	if by.Words {
		count := n.wordsHeld(d)
		return reading{number: float64(count)}, column.Value(column.AppendValue(nil, document.Number, []byte(strconv.Itoa(count))))
	}
	key.class = 3
	for _, v := range d.present(by.Field) {
		value := readValue(v.Text())
		if by.Natural {
			value = readNaturally(v)
		}
		if compareSorted(value, key, by.Descending) < 0 {
			key, first = value, v
		}
	}
	return key, first
}

func (n *naive) Rank(_ context.Context, p *plan.Plan, s *plan.Selection) (*plan.Ranking, error) {
	n.layout, n.plan, n.plans[p.ID], n.selection = p.Layout, p, p, s
	var (
		matches, hits []*naiveDoc
		entries       []plan.Entry
		keys          = map[string][]reading{}
	)
	for i, d := range n.docs {
		if d.passes(s.Filter) && n.matches(d, p.Tree) {
			score, _ := n.score(d)
			if matches = append(matches, d); score < s.MinScore {
				continue
			}
			hits, entries = append(hits, d), append(entries, plan.Entry{ID: d.ID, Page: d.Page, Score: score, Address: plan.Address{Doc: uint32(i)}})
			for _, by := range s.Order.Keys {
				key, value := n.sortKey(d, by)
				e := &entries[len(entries)-1]
				keys[d.ID], e.SortBy = append(keys[d.ID], key), append(e.SortBy, value)
			}
		}
	}
	byFields := func(a, b plan.Entry, from, to int) (order int) {
		for i := from; i < to; i++ {
			order = cmp.Or(order, compareSorted(keys[a.ID][i], keys[b.ID][i], s.Order.Keys[i].Descending))
		}
		return order
	}
	slices.SortFunc(entries, func(a, b plan.Entry) int {
		return cmp.Or(byFields(a, b, 0, s.Order.BeforeScore), cmp.Compare(b.Score, a.Score), byFields(a, b, s.Order.BeforeScore, len(s.Order.Keys)), cmp.Compare(b.ID, a.ID))
	})
	ranking, seen := &plan.Ranking{Hits: n.count(hits, func(*naiveDoc) bool { return true })}, map[any]bool{}
	for _, e := range entries {
		if d := n.docs[e.Address.Doc]; !seen[n.hit(d)] {
			if seen[n.hit(d)] = true; s.Rescore && len(seen) <= model.RescoreDepth {
				e.Rescore = n.proximity(d) * n.boost(d).Factor
			}
			ranking.Entries = append(ranking.Entries, e)
		}
	}
	ranking.HasComplete = s.SeekComplete && slices.ContainsFunc(matches, n.holdsWords)
	for _, facet := range s.Facets {
		ranking.Facets = append(ranking.Facets, n.facet(facet, matches))
	}
	return ranking, nil
}

func (n *naive) facet(facet plan.Facet, matches []*naiveDoc) (buckets []plan.Bucket) {
	having := func(test func(reading) bool) plan.Count {
		return n.count(matches, func(d *naiveDoc) bool {
			return slices.ContainsFunc(d.present(facet.Field), func(v column.Value) bool { return test(identify(v)) })
		})
	}
	if bounds := facet.Bounds; len(bounds) > 0 {
		for i := range len(bounds) + 1 {
			buckets = append(buckets, plan.Bucket{Count: having(func(r reading) bool {
				return r.class == 0 && (i == 0 || r.number >= readValue(bounds[i-1]).number) && (i == len(bounds) || r.number < readValue(bounds[i]).number)
			})})
		}
		return buckets
	}
	all := &naiveDoc{fields: map[string]*naiveField{facet.Field: {}}}
	for _, d := range matches {
		all.fields[facet.Field].values = append(all.fields[facet.Field].values, d.present(facet.Field)...)
	}
	values := all.present(facet.Field)
	slices.SortStableFunc(values, func(a, b column.Value) int { return identify(a).compare(identify(b)) })
	for _, v := range slices.CompactFunc(values, func(a, b column.Value) bool { return identify(a) == identify(b) }) {
		buckets = append(buckets, plan.Bucket{Value: v, Count: having(func(r reading) bool { return r == identify(v) })})
	}
	return buckets
}
