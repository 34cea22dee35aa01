package corpus

import (
	"bytes"
	"errors"
	"slices"
	"unicode"
)

// A collectionRecord gathers the fields of a test collection's document, whose text
// comes in pieces and in any order.
type collectionRecord struct {
	fields []gathered
	index  map[string]int
	object objectWriter
}

type gathered struct {
	name string
	text []byte
}

// reset starts the next document, in the memory of the last.
func (s *collectionRecord) reset() {
	s.fields = s.fields[:0]
	clear(s.index)
}

// add adds to a field's text, which never starts with space.
func (s *collectionRecord) add(name string, text []byte) {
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

func (s *collectionRecord) has(name string) bool {
	i, ok := s.index[name]
	return ok && len(s.fields[i].text) > 0
}

func (s *collectionRecord) get(name string) []byte {
	if i, ok := s.index[name]; ok {
		return bytes.TrimSpace(s.fields[i].text)
	}
	return nil
}

// emit hands over the document. The id comes first and the text last, empty
// fields are left out, and only the text keeps its line breaks.
func (s *collectionRecord) emit(f *file, line int, missingID string) error {
	id := s.get("id")
	if len(id) == 0 {
		return f.bad(line, errors.New(missingID))
	}
	s.object.reset()
	s.object.addText(collectionIDField(f.opts.IDField), id)
	for _, field := range s.fields {
		if text := bytes.TrimSpace(field.text); len(text) > 0 && field.name != "id" && field.name != "text" {
			s.object.addText(field.name, bytes.Join(bytes.Fields(text), []byte(" ")))
		}
	}
	if text := s.get("text"); len(text) > 0 {
		s.object.addText("text", text)
	}
	return f.record(line, s.object.finish())
}

// collectionIDField names the id of a format that does not, so that asking for
// the id by one of its customary names does no harm.
func collectionIDField(asked string) string {
	if isIDName(asked) {
		return asked
	}
	return "id"
}
