package query

import (
	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/query/internal/highlight"
)

// snippetWords is the length of a hit's highlights.
const snippetWords = 30

// NewSnippet returns the passage of at most words words that shows a leaf's marks
// best, or all of its text if words is not positive.
func NewSnippet(text string, marks []Mark, words int) Snippet {
	inner := make([]highlight.Mark, 0, len(marks))
	for _, m := range marks {
		if n := len(inner); m.Start >= 0 && m.Start < m.End && m.End <= len(text) && (n == 0 || m.Start >= inner[n-1].End) {
			inner = append(inner, highlight.Mark{Start: m.Start, End: m.End, Clause: m.clause})
		}
	}
	from, to := 0, len(text)
	if words > 0 {
		from, to = highlight.Passage(text, inner, min(words, len(text)+1))
	}
	s := Snippet{Text: text[from:to], CutBefore: from > 0, CutAfter: to < len(text)}
	for _, m := range inner {
		if m.Start >= from && m.End <= to {
			s.Spans = append(s.Spans, Span{m.Start - from, m.End - from})
		}
	}
	return s
}

// highlights returns a snippet for each marked field: of a field with several
// values, that of the one with the most different words.
func highlights(object []byte, marks []Mark) map[string]Snippet {
	var (
		walker document.Walker
		text   []byte
	)
	snippets, variety := map[string]Snippet{}, map[string]int{}
	leaf := -1
	walker.Walk(object, func(_ []byte, value document.Value) {
		n, clauses := 0, map[int]bool{}
		for leaf++; n < len(marks) && marks[n].Leaf == leaf; n++ {
			clauses[marks[n].clause] = true
		}
		if n > 0 && len(clauses) > variety[marks[0].Field] {
			snippets[marks[0].Field] = NewSnippet(string(value.Text(&text)), marks[:n], snippetWords)
			variety[marks[0].Field] = len(clauses)
		}
		marks = marks[n:]
	})
	return snippets
}
