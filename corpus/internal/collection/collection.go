// Package collection reads the formats of test collections for information
// retrieval: TREC's SGML, SMART, and the tab-separated files of MS MARCO.
package collection

import (
	"bytes"
	"errors"
	"slices"
	"unicode"

	"github.com/nearword/nearword/corpus/internal/format"
)

// A record gathers the fields of a test collection's document, whose text
// comes in pieces and in any order.
type record struct {
	fields []fieldText
	index  map[string]int
	object format.ObjectWriter
}

type fieldText struct {
	name string
	text []byte
}

// reset starts the next document, in the memory of the last.
func (s *record) reset() {
	s.fields = s.fields[:0]
	clear(s.index)
}

// add adds to a field's text, which never starts with space.
func (s *record) add(name string, text []byte) {
	i, ok := s.index[name]
	if !ok {
		if s.index == nil {
			s.index = map[string]int{}
		}
		i = len(s.fields)
		s.index[name], s.fields = i, slices.Grow(s.fields, 1)[:i+1]
		s.fields[i].name, s.fields[i].text = name, s.fields[i].text[:0]
	}
	if len(s.fields[i].text) == 0 {
		text = bytes.TrimLeftFunc(text, unicode.IsSpace)
	}
	s.fields[i].text = append(s.fields[i].text, text...)
}

func (s *record) has(name string) bool {
	i, ok := s.index[name]
	return ok && len(s.fields[i].text) > 0
}

func (s *record) get(name string) []byte {
	if i, ok := s.index[name]; ok {
		return bytes.TrimSpace(s.fields[i].text)
	}
	return nil
}

// emit sends the document to the file. The id comes first and the text last, empty
// fields are left out, and only the text keeps its line breaks.
func (s *record) emit(f *format.File, line int, missingID string) error {
	id := s.get("id")
	if len(id) == 0 {
		return f.Reject(line, errors.New(missingID))
	}
	s.object.Reset()
	s.object.AddText(idField(f.Options.IDField), id)
	for _, field := range s.fields {
		if text := bytes.TrimSpace(field.text); len(text) > 0 && field.name != "id" && field.name != "text" {
			s.object.AddText(field.name, bytes.Join(bytes.Fields(text), []byte(" ")))
		}
	}
	if text := s.get("text"); len(text) > 0 {
		s.object.AddText("text", text)
	}
	return f.EmitRecord(line, s.object.Finish())
}

// idField names the id of a format that does not, so that asking for
// the id by one of its customary names does no harm.
func idField(asked string) string {
	if format.IsIDName(asked) {
		return asked
	}
	return "id"
}
