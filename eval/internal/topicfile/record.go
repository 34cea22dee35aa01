// Package topicfile parses the formats in which test collections hold their topics.
package topicfile

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/nearword/nearword/eval/internal/input"
)

// A Record is a topic with all its fields.
type Record struct {
	ID     string
	Line   int                 // where it starts
	fields map[string][]string // the pieces of each, by its name in lower case
}

func newRecord(line int) *Record { return &Record{Line: line, fields: map[string][]string{}} }

func (r *Record) add(field, text string) {
	field = strings.ToLower(field)
	r.fields[field] = append(r.fields[field], text)
}

// Read recognises the format of f and returns its records, at least one.
func Read(f *input.File) ([]*Record, error) {
	read := readTable
	switch head := firstContent(f.Head()); {
	case bytes.HasPrefix(head, []byte("<")):
		read = readMarkup
	case bytes.HasPrefix(head, []byte("{")), bytes.HasPrefix(head, []byte("[")):
		read = readJSON
	case bytes.HasPrefix(head, []byte(".I")):
		read = readSMART
	}
	records, err := read(f)
	switch {
	case f.Err() != nil:
		return nil, f.Err()
	case err == nil && len(records) == 0:
		return nil, fmt.Errorf(`%s: there are no topics; expected <top> or <topic> elements, SMART's .I, JSON Lines or "id TAB text"`, f.Name)
	}
	return records, err
}

// firstContent returns the first line of head that is neither blank nor a comment.
func firstContent(head []byte) []byte {
	for line := range bytes.Lines(head) {
		if text := bytes.TrimSpace(line); len(text) > 0 && text[0] != '#' {
			return bytes.TrimLeft(line, " \t")
		}
	}
	return nil
}

// Texts returns for each record the named fields as one line of text.
func Texts(records []*Record, names []string) ([]string, error) {
	if len(names) == 0 {
		names = []string{"title"}
	}
	present := map[string]bool{}
	for _, r := range records {
		for field := range r.fields {
			present[field] = true
		}
	}
	if len(present) == 0 {
		return nil, errors.New("the topics have no text")
	}
	var fields []string
	for _, name := range names {
		candidates := synonyms(strings.ToLower(strings.TrimSpace(name)))
		i := slices.IndexFunc(candidates, func(field string) bool { return present[field] })
		if i < 0 {
			return nil, fmt.Errorf("the topics have no field %q; they have %s", name, strings.Join(slices.Sorted(maps.Keys(present)), ", "))
		}
		fields = append(fields, candidates[i])
	}
	texts := make([]string, len(records))
	for i, r := range records {
		var pieces []string
		for _, field := range fields {
			pieces = append(pieces, r.fields[field]...)
		}
		texts[i] = strings.Join(strings.Fields(strings.Join(pieces, " ")), " ")
	}
	return texts, nil
}

// synonyms returns name, then what other formats call the same field.
func synonyms(name string) []string {
	switch name {
	case "title", "query", "text":
		return []string{name, "title", "text", "query", "w", "question"}
	case "desc", "description":
		return []string{name, "desc", "description", "question"}
	case "narr", "narrative":
		return []string{name, "narr", "narrative"}
	}
	return []string{name}
}
