package readonly

import (
	"context"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/server/internal/view"
)

// The sample is stretches of documents spread over the index.
const stretches, stretchLength = 50, 20

// offer fills in the primary key, and the fields that a search page would do well
// to offer as facets and orders, judged by a sample of the documents.
func offer(ctx context.Context, ix *view.Index, idField string, total int) error {
	s := sample{idField: idField, fields: map[string]*field{}}
	for offset := 0; offset < total; offset += max(total/stretches, stretchLength) {
		docs, _, err := ix.List(ctx, offset, stretchLength)
		if err != nil {
			return err
		}
		for _, doc := range docs {
			s.add(doc)
		}
	}
	ix.PrimaryKey = s.idField
	for _, name := range s.names {
		f := s.fields[name]
		if name == s.idField || f.long || f.documents*10 < s.documents || len(f.distinct) < 2 || s.describesPage(name) {
			continue
		}
		if f.repeats() {
			ix.Settings.Filterable = append(ix.Settings.Filterable, name)
		}
		isTitle := !s.pages && (strings.EqualFold(name, "title") || strings.EqualFold(name, "name"))
		if f.values == f.documents && (isTitle || f.ordered == f.values && !strings.HasSuffix(strings.ToLower(name), "_id")) {
			ix.Settings.Sortable = append(ix.Settings.Sortable, name)
		}
	}
	return nil
}

type sample struct {
	walker    document.Walker
	idField   string
	documents int
	pages     bool     // some documents are sections of pages
	names     []string // in the order met
	fields    map[string]*field
}

type field struct {
	documents, values int
	ordered           int // numbers and dates
	long              bool
	distinct          map[string]bool
	last              int // the document that last had a value
}

// repeats reports whether values are shared enough to choose among. In a small
// sample few have had the chance, and names, such as a film's cast, recur more
// seldom than numbers do by accident.
func (f *field) repeats() bool {
	return 2*len(f.distinct) <= f.values || f.ordered == 0 && 5*len(f.distinct) <= 4*f.values ||
		f.values <= 50 && len(f.distinct) < f.values
}

// describesPage reports whether a field is one that sections repeat or number.
func (s *sample) describesPage(name string) bool {
	return s.pages && slices.Contains([]string{"title", "heading", "headings", "page", "text", "url", "description"}, name)
}

func (s *sample) add(doc nearword.Document) {
	const longestLabel, longestTitle = 80, 400
	if s.idField == "" {
		_, s.idField, _ = s.walker.FindID(doc.JSON, "")
	}
	s.documents, s.pages = s.documents+1, s.pages || doc.Page != ""
	var buffer []byte
	s.walker.Walk(doc.JSON, func(name []byte, v document.Value) {
		text := v.Text(&buffer)
		if kind := v.Kind(); kind == document.Null || kind >= document.Array || len(text) == 0 {
			return
		}
		f := s.fields[string(name)]
		if f == nil {
			f = &field{distinct: map[string]bool{}}
			s.fields[string(name)], s.names = f, append(s.names, string(name))
		}
		if f.last != s.documents {
			f.documents, f.last = f.documents+1, s.documents
		}
		f.values, f.long = f.values+1, f.long || len(text) > longestTitle
		if len(text) <= longestLabel {
			f.distinct[string(text)] = true
		} else if !f.long { // counts against it as a value that never repeats
			f.distinct[doc.ID] = true
		}
		if isNumber(text) || isDate(text) {
			f.ordered++
		}
	})
}

// isNumber goes by the text, since every cell of a table is a string.
func isNumber(text []byte) bool {
	_, err := strconv.ParseFloat(string(text), 64)
	return err == nil
}

func isDate(text []byte) bool {
	if len(text) < len(time.DateOnly) || text[4] != '-' {
		return false
	}
	_, err := time.Parse(time.DateOnly, string(text[:len(time.DateOnly)]))
	return err == nil
}
