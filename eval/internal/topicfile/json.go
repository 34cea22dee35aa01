package topicfile

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/nearword/nearword/eval/internal/input"
)

// readJSON reads objects, one after another or in an array. Their strings are
// fields, and so are those of BEIR's "metadata".
func readJSON(f *input.File) ([]*Record, error) {
	text := readAll(f)
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.UseNumber()
	inArray := bytes.HasPrefix(bytes.TrimSpace(text), []byte("["))
	if inArray {
		decoder.Token()
	}
	var records []*Record
	line, counted := 1, 0
	for decoder.More() {
		start := len(text) - len(bytes.TrimLeft(text[decoder.InputOffset():], ", \t\n"))
		line, counted = line+bytes.Count(text[counted:start], []byte("\n")), start
		var object map[string]any
		if err := decoder.Decode(&object); err != nil {
			if _, wrongType := errors.AsType[*json.UnmarshalTypeError](err); wrongType {
				return nil, f.ErrorAt(line, "expected a JSON object")
			}
			return nil, f.ErrorAt(line, "the topic is not valid JSON: %w", err)
		}
		records = append(records, jsonRecord(object, line))
	}
	if inArray {
		if _, err := decoder.Token(); err != nil {
			return nil, f.Errorf("the array of topics is not closed")
		}
	}
	if _, err := decoder.Token(); err != io.EOF {
		return nil, f.ErrorAt(line, "stray text follows this topic")
	}
	return records, nil
}

func jsonRecord(object map[string]any, line int) *Record {
	record := newRecord(line)
	metadata, _ := object["metadata"].(map[string]any)
	for _, members := range []map[string]any{object, metadata} {
		for _, name := range slices.Sorted(maps.Keys(members)) {
			if record.fields[strings.ToLower(name)] != nil {
				continue
			}
			switch value := members[name].(type) {
			case string:
				record.add(name, value)
			case json.Number:
				record.add(name, value.String())
			}
		}
	}
	record.takeID("_id", "id", "qid", "query_id", "query-id", "topic_id", "number", "num")
	return record
}

// takeID makes the first of the named fields that the record has its id.
func (r *Record) takeID(names ...string) {
	for _, name := range names {
		if pieces := r.fields[name]; pieces != nil {
			r.ID = strings.TrimSpace(strings.Join(pieces, " "))
			delete(r.fields, name)
			return
		}
	}
}

func readAll(f *input.File) []byte {
	var text []byte
	for line := range f.Lines() {
		text = append(append(text, line...), '\n')
	}
	return text
}
