package search

import (
	"encoding/json"
	"html"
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
	s := &shape{Request: r, displayed: ix.Settings.Displayed, retrieved: r.retrieve, highlighted: r.highlight}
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

// appendHit appends a hit without its closing brace.
func (s *shape) appendHit(out []byte, hit nearword.Hit) []byte {
	if slices.Contains(s.displayed, "*") {
		out = AppendFields(out, hit.Document, s.retrieved)
	} else {
		out = rewrite(out, hit.Document, func(out []byte, l leaf) []byte {
			return appendIf(s.displayed.Cover(l.field) && s.retrieved.Cover(l.field), out, l.value)
		})
	}
	out = out[:len(out)-1]
	if s.showID && !hasMember(hit.Document, "_id") {
		out = appendString(append(separate(out), `"_id":`...), hit.ID)
	}
	if len(s.highlighted)+len(s.crops) > 0 {
		out = s.appendFormatted(append(separate(out), `"_formatted":`...), hit)
	}
	if s.showMatches {
		out = append(append(separate(out), `"_matchesPosition":`...), s.positions(hit)...)
	}
	return out
}

func hasMember(object []byte, key string) bool {
	return slices.ContainsFunc(document.Members(object), func(m document.Member) bool { return m.Key == key })
}

// appendFormatted appends the document with its text marked and cropped, and
// with its numbers as strings.
func (s *shape) appendFormatted(out []byte, hit nearword.Hit) []byte {
	escape := func(text string) string { return text }
	if s.escapeHTML {
		escape = html.EscapeString
	}
	var buffer []byte
	return rewrite(out, hit.Document, func(out []byte, l leaf) []byte {
		words, cropped := s.cropOf(l.field)
		highlighted := s.highlighted.Cover(l.field)
		shown := s.displayed.Cover(l.field) && (cropped || highlighted || s.retrieved.Cover(l.field))
		if kind := l.value.Kind(); !shown || kind != document.String && kind != document.Number {
			return appendIf(shown, out, l.value)
		}
		snippet := query.NewSnippet(string(l.value.Text(&buffer)), marksOf(hit, l), words)
		if !highlighted {
			snippet.Spans = nil
		}
		return appendString(out, snippet.Format(s.preTag, s.postTag, s.cropMarker, escape))
	})
}

func (s *shape) positions(hit nearword.Hit) []byte {
	type position struct {
		Start   int   `json:"start"`
		Length  int   `json:"length"`
		Indices []int `json:"indices,omitempty"`
	}
	positions := map[string][]position{}
	rewrite(nil, hit.Document, func(out []byte, l leaf) []byte {
		for _, m := range marksOf(hit, l) {
			if s.displayed.Cover(l.field) {
				positions[l.field] = append(positions[l.field], position{m.Start, m.End - m.Start, slices.Clone(l.indices)})
			}
		}
		return out
	})
	data, _ := json.Marshal(positions) // cannot fail on this type
	return data
}

func marksOf(hit nearword.Hit, l leaf) []query.Mark {
	byLeaf := func(m query.Mark, n int) int { return m.Leaf - n }
	from, _ := slices.BinarySearchFunc(hit.Marks, l.number, byLeaf)
	to, _ := slices.BinarySearchFunc(hit.Marks, l.number+1, byLeaf)
	return hit.Marks[from:to]
}
