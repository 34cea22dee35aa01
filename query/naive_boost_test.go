package query

import (
	"context"
	"math"
	"slices"

	"github.com/nearword/nearword/internal/index/column"
	"github.com/nearword/nearword/query/internal/model"
	"github.com/nearword/nearword/query/internal/plan"
)

// This file has the naive engine's boost.

// magnitudes returns the numbers, dates and booleans of a field.
func (d *naiveDoc) magnitudes(field string) (all []float64) {
	for _, v := range d.present(field) {
		if r := readValue(v.Text()); r.class < 2 {
			all = append(all, r.number)
		} else if r.text == "true" {
			all = append(all, 1)
		}
	}
	return all
}

func (n *naive) Histograms(_ context.Context, fields []string) (histograms []column.Histogram, _ error) {
	for _, field := range fields {
		var all []float64
		for _, d := range n.docs {
			all = append(all, d.magnitudes(field)...)
		}
		slices.Sort(all)
		shift := 0
		for len(binsOf(all, shift)) > 256 {
			shift++
		}
		histograms = append(histograms, column.Histogram{Shift: shift, Bins: binsOf(all, shift)})
	}
	return histograms, nil
}

func binsOf(sorted []float64, shift int) (bins []column.Bin) {
	for i, x := range sorted {
		if i == 0 || math.Float64bits(x)>>shift != math.Float64bits(sorted[i-1])>>shift {
			bins = append(bins, column.Bin{Least: x})
		}
		bins[len(bins)-1].Most = x
		bins[len(bins)-1].Count++
	}
	return bins
}

func (n *naive) boost(d *naiveDoc) plan.BoostScore {
	boosts := n.plan.Boosts
	if len(boosts) == 0 {
		return plan.BoostScore{Factor: 1}
	}
	standing := 0.0
	for _, boost := range boosts {
		best := 0.0
		for _, magnitude := range d.magnitudes(boost.Field) {
			best = max(best, boost.Standing(magnitude))
		}
		standing += float64(1 / float64(len(boosts)) * best)
	}
	return plan.BoostScore{Floor: standing * n.popularStart(d), Factor: model.LeastBoost + float64((1-model.LeastBoost)*standing)}
}

func (n *naive) popularStart(d *naiveDoc) (floor float64) {
	if !n.plan.Title.Unfinished || d.Page != "" && d.Page != d.ID {
		return 0
	}
	var slots []plan.Clause
	for _, i := range n.plan.Title.Slots {
		slots = append(slots, n.plan.Clauses[i])
	}
	for field, f := range n.layout.Fields {
		for _, run := range n.runs(d, slots, 0, field) {
			if f.TitleShare == 1 && (run.start == 0 || run.start == 1 && n.opensWithStopWord(d, f.Name)) {
				floor = max(floor, model.PopularStart*run.value)
			}
		}
	}
	return floor
}

func (n *naive) opensWithStopWord(d *naiveDoc, field string) bool {
	for token := range n.analyzer.Tokens([]byte(d.present(field)[0].Text())) {
		return n.analyzer.IsStop(string(token.Form))
	}
	return false
}
