package main

import (
	"fmt"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/query"
)

// printWords prints what each word of the query was taken to mean.
func (p page) printWords(words []query.Word, margin string) {
	const shown = 12
	for _, word := range words {
		role := fmt.Sprintf("idf %.3f", word.IDF)
		if word.Boost == 0 {
			role = "does not score"
		} else if word.Boost != 1 {
			role += fmt.Sprintf(", counts %.2f", word.Boost)
		}
		fmt.Fprintf(p, "%s%s  %s\n", margin, p.paint(bold, printable(word.Text)), p.paint(dim, role))
		for _, e := range word.Expansions[:min(len(word.Expansions), shown)] {
			about := fmt.Sprintf("%s, %s, in %s", e.Kind, quantity(e.Distance, "edit"), quantity(e.Documents, "document"))
			fmt.Fprintf(p, "%s%s%.3f  %s  %s\n", margin, indent, e.Weight, printable(e.Text), p.paint(dim, about))
		}
		if more := len(word.Expansions) - shown; more > 0 {
			fmt.Fprintf(p, "%s%sand %d more, which --json lists\n", margin, indent, more)
		}
		p.printWords(word.Words, margin+indent)
	}
	if len(words) > 0 && margin == "" {
		fmt.Fprintln(p)
	}
}

// printExplanation prints the parts of a hit's score.
func (p page) printExplanation(hit nearword.Hit) {
	e := hit.Explanation
	if e == nil {
		return
	}
	part := func(score float64, what string) {
		if score != 0 {
			fmt.Fprintln(p, indent+p.paint(dim, fmt.Sprintf("%8.3f  %s", score, printable(what))))
		}
	}
	for _, w := range e.Words {
		part(w.Score, fmt.Sprintf("%s as %s: weight %.3f × idf %.3f × saturation %.3f × fit %.3f", w.Word, w.Matched, w.Weight, w.IDF, w.Saturation, w.Fit))
	}
	for _, signal := range e.Signals {
		part(signal.Score, signal.Reason)
	}
	fmt.Fprintf(p, "%s%8.3f  score\n", indent, hit.Score)
}
