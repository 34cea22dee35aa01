package query

import (
	"html"
	"strings"
	"sync"
	"unsafe"

	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/query/internal/highlight"
)

// A Snippet is a passage of a text, with the places in it that matched.
type Snippet struct {
	Text  string
	Spans []Span
	// CutBefore and CutAfter say whether the text goes on.
	CutBefore, CutAfter bool
}

// A Span is the bytes [Start, End) of a snippet's text.
type Span struct{ Start, End int }

// Format returns the snippet with open and close around each match, and ellipsis
// where it is cut. Its own text is passed through escape.
func (s Snippet) Format(open, close, ellipsis string, escape func(string) string) string {
	var out strings.Builder
	if s.CutBefore {
		out.WriteString(ellipsis)
	}
	done := 0
	for _, span := range s.Spans {
		out.WriteString(escape(s.Text[done:span.Start]) + open + escape(s.Text[span.Start:span.End]) + close)
		done = span.End
	}
	out.WriteString(escape(s.Text[done:]))
	if s.CutAfter {
		out.WriteString(ellipsis)
	}
	return out.String()
}

// HTML returns the snippet as escaped text with <mark> around each match.
func (s Snippet) HTML() string { return s.Format("<mark>", "</mark>", "…", html.EscapeString) }

// MarshalText makes a snippet its HTML in JSON.
func (s Snippet) MarshalText() ([]byte, error) { return []byte(s.HTML()), nil }

// UnmarshalText reads what MarshalText returns.
func (s *Snippet) UnmarshalText(marked []byte) error {
	*s = Snippet{}
	rest := string(marked)
	rest, s.CutBefore = strings.CutPrefix(rest, "…")
	rest, s.CutAfter = strings.CutSuffix(rest, "…")
	for piece := range strings.SplitSeq(rest, "<mark>") {
		match, after, closed := strings.Cut(piece, "</mark>")
		start := len(s.Text)
		s.Text += html.UnescapeString(match)
		if closed {
			s.Spans = append(s.Spans, Span{start, len(s.Text)})
		}
		s.Text += html.UnescapeString(after)
	}
	return nil
}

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

// A highlighter is the memory for making a hit's snippets.
type highlighter struct {
	walker document.Walker
	text   []byte
}

var highlighters = sync.Pool{New: func() any { return &highlighter{} }}

// highlights returns a snippet for each marked field: of a field with several
// values, that of the one with the most different words.
func highlights(object []byte, marks []Mark) map[string]Snippet {
	h := highlighters.Get().(*highlighter)
	defer highlighters.Put(h)
	snippets, variety := map[string]Snippet{}, map[string]int{}
	leaf := -1
	h.walker.Walk(object, func(_ []byte, value document.Value) {
		n, clauses := 0, map[int]bool{}
		for leaf++; n < len(marks) && marks[n].Leaf == leaf; n++ {
			clauses[marks[n].clause] = true
		}
		if n > 0 && len(clauses) > variety[marks[0].Field] {
			text := value.Text(&h.text) // which may be megabytes, so only the passage is copied
			snippet := NewSnippet(unsafe.String(unsafe.SliceData(text), len(text)), marks[:n], snippetWords)
			snippet.Text = strings.Clone(snippet.Text)
			snippets[marks[0].Field], variety[marks[0].Field] = snippet, len(clauses)
		}
		marks = marks[n:]
	})
	return snippets
}
