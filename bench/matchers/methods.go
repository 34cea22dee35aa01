package main

import (
	"errors"
	"fmt"
	"log"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/nearword/nearword/approx"
	"github.com/nearword/nearword/bench/internal/report"
)

// A result is one method's costs at one distance and size of vocabulary.
type result struct {
	words int
	build
	trial
}

// results holds, for each distance and method, a result for each size.
type results [maxDepth + 1]map[string][]result

// compareMethods repeats the experiments of Baeza-Yates and Navarro: every
// method against the scan, on random samples of the words of growing size.
func compareMethods(w workload, p *report.Page) error {
	var all results
	for k := range all {
		all[k] = map[string][]result{}
	}
	pool := shuffled(w.words)
	for _, share := range []int{64, 16, 4, 1} {
		sample := w
		sample.words = slices.Sorted(slices.Values(pool[:len(pool)/share]))
		if share > 1 {
			sample.repeat /= 4
		}
		if err := all.measure(sample); err != nil {
			return err
		}
	}
	return errors.Join(p.Fill("methods", all.tables()), drawPanels(p, "growth", all.growthChart), drawPanels(p, "space", all.spaceChart))
}

func (all *results) measure(w workload) error {
	d, dictionaryBuild, err := w.dictionary()
	if err != nil {
		return err
	}
	for k := 1; k < len(all); k++ {
		log.Printf("%s words, k = %d", report.Grouped(len(w.words)), k)
		for _, name := range approx.MatcherNames() {
			opts := approx.MatcherOptions{Depth: k, MaxMemory: math.MaxInt64}
			m, b, err := w.build(func() (approx.Matcher, error) { return d.Matcher(name, opts) })
			if err != nil {
				return err
			}
			t, err := w.try(m, approx.Query{Distance: k, Metric: approx.Levenshtein})
			if err != nil {
				return err
			}
			if name == "auto" || name == "bktree" {
				b = build{}
			}
			b = build{b.seconds + dictionaryBuild.seconds, b.bytesPerWord + dictionaryBuild.bytesPerWord}
			all[k][name] = append(all[k][name], result{len(w.words), b, t})
		}
		for name, series := range all[k] {
			if err := last(series).agree(last(all[k]["scan"]).trial, name, k); err != nil {
				return err
			}
		}
	}
	return nil
}

func last(series []result) result { return series[len(series)-1] }

func (all *results) tables() string {
	var text []string
	for k := 1; k < len(all); k++ {
		t := report.NewTable(fmt.Sprintf("k = %d", k), "Build, s", "Bytes a word", "Examined", "Distances", "µs", "% of scan", "α examined", "α time")
		for _, name := range approx.MatcherNames() {
			series := all[k][name]
			r := last(series)
			t.Add("`"+name+"`", r.seconds, r.bytesPerWord, r.examined, r.distances, r.micros, 100*r.micros/last(all[k]["scan"]).micros,
				exponent(series, func(r result) float64 { return r.examined }), exponent(series, func(r result) float64 { return r.micros }))
		}
		text = append(text, t.String())
	}
	return strings.Join(text, "\n")
}

// exponent fits cost = c·words^α by least squares over the logarithms.
func exponent(series []result, cost func(result) float64) float64 {
	var xs, ys []float64
	for _, r := range series {
		xs, ys = append(xs, math.Log(float64(r.words))), append(ys, math.Log(cost(r)))
	}
	_, alpha := stat.LinearRegression(xs, ys, nil, false)
	return math.Round(100*alpha) / 100
}

// compareFar sets auto against the BK-tree at distances past the table's.
func compareFar(w workload, p *report.Page) error {
	w.queries = w.queries[:min(len(w.queries), 50)]
	d, _, err := w.dictionary()
	if err != nil {
		return err
	}
	t := report.NewTable("k", "Matches", "`auto`, µs", "`bktree`, µs", "`scan`, µs")
	tree, errTree := d.Matcher("bktree", approx.MatcherOptions{})
	scan, errScan := d.Matcher("scan", approx.MatcherOptions{})
	if err := errors.Join(errTree, errScan); err != nil {
		return err
	}
	for _, k := range []int{3, 4, 5, 6, 8} {
		q := approx.Query{Distance: k}
		a, errAuto := w.try(d, q)
		b, errTree := w.try(tree, q)
		s, errScan := w.try(scan, q)
		if err := errors.Join(errAuto, errTree, errScan, a.agree(s, "auto", k), b.agree(s, "bktree", k)); err != nil {
			return err
		}
		t.Add(fmt.Sprint(k), s.matches, a.micros, b.micros, s.micros)
	}
	return p.Fill("far", t.String())
}
