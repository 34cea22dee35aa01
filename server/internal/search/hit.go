package search

import (
	"bytes"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/query"
	"github.com/nearword/nearword/server/internal/problem"
	"github.com/nearword/nearword/server/internal/settings"
	"github.com/nearword/nearword/server/internal/view"
)

// A shape says what a request shows of each hit.
type shape struct {
	*Request
	displayed, retrieved, highlighted settings.Patterns
	crops                             []crop
	showID                            bool
}

type crop struct {
	fields settings.Patterns
	words  int
}

func (r *Request) shape(ix *view.Index) (*shape, error) {
	s := &shape{Request: r, displayed: ix.Settings.Displayed, retrieved: settings.Patterns(r.retrieve), highlighted: settings.Patterns(r.highlight)}
	s.showID = s.displayed.Cover(ix.PrimaryKey)
	for _, text := range r.crop {
		c := crop{settings.Patterns{text}, r.cropLength}
		if i := strings.LastIndexByte(text, ':'); i >= 0 {
			if words, err := strconv.Atoi(text[i+1:]); err == nil && words < 0 {
				return nil, problem.Invalid(Code+"attributes_to_crop", "The length in `%.80s` cannot be negative.", text)
			} else if err == nil {
				c = crop{settings.Patterns{text[:i]}, words}
			}
		}
		s.crops = append(s.crops, c)
	}
	// A field's own length comes before that of "*".
	slices.SortStableFunc(s.crops, func(a, b crop) int { return len(b.fields[0]) - len(a.fields[0]) })
	return s, nil
}

func (s *shape) needsMarks() bool { return len(s.highlighted)+len(s.crops) > 0 || s.showMatches }

// neededFields returns the fields that the engine must fetch, or nil for all.
func (s *shape) neededFields() []string {
	isPattern := func(name string) bool { return strings.Contains(name, "*") }
	needed := slices.Concat(s.retrieved, s.highlighted)
	for _, c := range s.crops {
		needed = append(needed, c.fields...)
	}
	if s.showMatches || slices.ContainsFunc(needed, isPattern) {
		needed = slices.Clone(s.displayed)
	}
	if slices.ContainsFunc(needed, isPattern) {
		return nil
	}
	return append(needed, "_id") // a document's own takes the place of ours
}

func (s *shape) cropOf(field string) (words int, ok bool) {
	for _, c := range s.crops {
		if c.fields.Cover(field) {
			return c.words, true
		}
	}
	return 0, false
}

func (s *shape) writeHit(w writer, hit nearword.Hit) {
	w.raw("{")
	if slices.Contains(s.displayed, "*") && slices.Contains(s.retrieved, "*") {
		w.out.Write(bytes.TrimSpace(hit.Document[1 : len(hit.Document)-1]))
	} else {
		w.rewrite(hit.Document, func(l leaf) {
			if s.displayed.Cover(l.field) && s.retrieved.Cover(l.field) {
				l.copy()
			}
		})
	}
	if s.showID && !hasMember(hit.Document, "_id") {
		w.key("_id")
		w.string(hit.ID)
	}
	if len(s.highlighted)+len(s.crops) > 0 {
		w.key("_formatted")
		s.writeFormatted(w, hit)
	}
	if s.showMatches {
		w.key("_matchesPosition")
		s.writePositions(w, hit)
	}
	if s.needsMissing() {
		w.key("_missing")
		w.strings(hit.Missing)
	}
	if s.showScore {
		w.key("_rankingScore")
		w.raw(strconv.FormatFloat(hit.ScoreShare, 'f', 4, 64))
	}
	w.raw("}")
}

func hasMember(object []byte, key string) bool {
	return slices.ContainsFunc(document.Members(object), func(m document.Member) bool { return m.Key == key })
}

// writeFormatted writes the document with its text marked and cropped, and
// with its numbers as strings.
func (s *shape) writeFormatted(w writer, hit nearword.Hit) {
	var buffer []byte
	w.raw("{")
	w.rewrite(hit.Document, func(l leaf) {
		words, cropped := s.cropOf(l.field)
		highlighted := s.highlighted.Cover(l.field)
		if shown := s.displayed.Cover(l.field) && (cropped || highlighted || s.retrieved.Cover(l.field)); !shown {
			return
		}
		if kind := l.value.Kind(); kind != document.String && kind != document.Number {
			l.copy()
			return
		}
		snippet := query.NewSnippet(string(l.value.Text(&buffer)), marksOf(hit, l), words)
		if !highlighted {
			snippet.Spans = nil
		}
		l.begin()
		s.writeSnippet(w, snippet)
	})
	w.raw("}")
}

// writeSnippet writes what Snippet.Format would return, without holding it first.
// Long tags can make it hundreds of times as long as its text.
func (s *shape) writeSnippet(w writer, snippet query.Snippet) {
	escapes := jsonEscapes
	if s.escapeHTML {
		escapes = htmlEscapes
	}
	w.raw(`"`)
	if snippet.CutBefore {
		w.text(s.cropMarker, jsonEscapes)
	}
	done := 0
	for _, span := range snippet.Spans {
		if w.err() != nil {
			return
		}
		w.text(snippet.Text[done:span.Start], escapes)
		w.text(s.preTag, jsonEscapes)
		w.text(snippet.Text[span.Start:span.End], escapes)
		w.text(s.postTag, jsonEscapes)
		done = span.End
	}
	w.text(snippet.Text[done:], escapes)
	if snippet.CutAfter {
		w.text(s.cropMarker, jsonEscapes)
	}
	w.raw(`"`)
}

func (s *shape) writePositions(w writer, hit nearword.Hit) {
	marked := map[string][]leaf{}
	w.rewrite(hit.Document, func(l leaf) {
		if len(marksOf(hit, l)) > 0 && s.displayed.Cover(l.field) {
			l.indices = slices.Clone(l.indices)
			marked[l.field] = append(marked[l.field], l)
		}
	})
	w.raw("{")
	for _, field := range slices.Sorted(maps.Keys(marked)) {
		w.key(field)
		w.raw("[")
		for _, l := range marked[field] {
			for _, mark := range marksOf(hit, l) {
				w.separate()
				writePosition(w, mark, l.indices)
			}
		}
		w.raw("]")
	}
	w.raw("}")
}

func writePosition(w writer, mark query.Mark, indices []int) {
	w.raw(`{"start":`)
	w.number(mark.Start)
	w.raw(`,"length":`)
	w.number(mark.End - mark.Start)
	if len(indices) > 0 {
		w.raw(`,"indices":[`)
		for _, index := range indices {
			w.separate()
			w.number(index)
		}
		w.raw("]")
	}
	w.raw("}")
}

func marksOf(hit nearword.Hit, l leaf) []query.Mark {
	byLeaf := func(m query.Mark, n int) int { return m.Leaf - n }
	from, _ := slices.BinarySearchFunc(hit.Marks, l.number, byLeaf)
	to, _ := slices.BinarySearchFunc(hit.Marks, l.number+1, byLeaf)
	return hit.Marks[from:to]
}
