package main

import (
	"iter"
	"regexp"
	"strings"

	"github.com/nearword/nearword/bench/internal/gcide"
)

// A facetedDocument has a field of a few values, one of some dozens, and a number.
type facetedDocument struct {
	gcide.Document
	Class   string `json:"class,omitempty"` // the part of speech
	Initial string `json:"initial"`
	Length  int    `json:"length"`
}

func withFacets(documents []gcide.Document) iter.Seq[facetedDocument] {
	class := regexp.MustCompile(`, (n|a|v|adv|prep|conj|pron|interj)\.`)
	return func(yield func(facetedDocument) bool) {
		for _, d := range documents {
			f := facetedDocument{Document: d, Initial: strings.ToUpper(string([]rune(d.Title)[0])), Length: len(d.Body)}
			if found := class.FindStringSubmatch(d.Body); found != nil {
				f.Class = found[1]
			}
			if !yield(f) {
				return
			}
		}
	}
}
