package shard

import (
	"encoding/json"
	"slices"
	"strings"

	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/internal/fault"
	"github.com/nearword/nearword/internal/index/column"
	"github.com/nearword/nearword/internal/index/docstore"
	"github.com/nearword/nearword/internal/index/segment"
)

// A documentReader reads the documents of hits, whole or cut down to some fields.
type documentReader struct {
	fields  []string // empty for all
	idField string   // of the settings

	store docstore.Reader

	segment *segment.Segment // the last that was read
	wanted  []*segment.Field // its first two fields that are in wanted members
}

func (r *documentReader) release() { r.store.Release() }

// read returns a copy of a document.
func (r *documentReader) read(segment *segment.Segment, doc uint32) ([]byte, error) {
	if len(r.fields) > 0 {
		if object, err := r.fromColumns(segment, doc); object != nil || err != nil {
			return object, err
		}
	}
	object, err := r.store.Document(&segment.Documents, doc)
	if len(r.fields) == 0 || err != nil {
		return slices.Clone(object), err
	}
	cut := []byte{'{'}
	for _, member := range document.Members(object) {
		if r.wants(member.Key) {
			if len(cut) > 1 {
				cut = append(cut, ',')
			}
			cut = append(append(append(cut, member.RawKey...), ':'), member.Value...)
		}
	}
	return append(cut, '}'), nil
}

// wants reports whether a member of a document holds one of the fields, or lies within one.
func (r *documentReader) wants(key string) bool {
	return slices.ContainsFunc(r.fields, func(field string) bool { return fault.Within(field, key) || fault.Within(key, field) })
}

// fromColumns answers without the document when at most its id is wanted, so that
// its size does not matter. Otherwise it returns nil.
func (r *documentReader) fromColumns(segment *segment.Segment, doc uint32) ([]byte, error) {
	if segment != r.segment {
		r.segment, r.wanted = segment, nil
		for _, field := range segment.Fields {
			if member, _, _ := strings.Cut(field.Name, "."); len(r.wanted) < 2 && r.wants(member) {
				r.wanted = append(r.wanted, field)
			}
		}
	}
	if len(r.wanted) == 0 {
		return []byte("{}"), nil
	}
	field := r.wanted[0]
	if len(r.wanted) > 1 || field.Prose || strings.Contains(field.Name, ".") || !document.IsIDField(field.Name, r.idField) {
		return nil, nil
	}
	switch value, err := onlyValue(field, doc); {
	case value == "" || err != nil:
		return nil, err
	case value.Kind() == document.Number:
		return json.Marshal(map[string]json.Number{field.Name: json.Number(value.Text())})
	case value.Kind() == document.String:
		return json.Marshal(map[string]string{field.Name: value.Text()})
	}
	return nil, nil
}

// onlyValue returns a document's value in a field, or "" if it has none or several.
func onlyValue(field *segment.Field, doc uint32) (column.Value, error) {
	values, err := field.Column()
	if err != nil {
		return "", err
	}
	byDoc, err := values.ByDoc()
	if err != nil {
		return "", err
	}
	from, to := byDoc.Entries(doc)
	if to-from != 1 {
		return "", nil
	}
	value, err := values.Values.At(byDoc.Ordinal(from))
	return column.Value(value), err
}
