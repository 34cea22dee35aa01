package nearword

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
)

// AddValues adds structs or maps in one commit, and replaces the documents with the
// same ids. If any is refused, none is added, and the *DocumentError tells which.
//
// Each value becomes a document as [NewDocument] says. To add a slice, write
// AddValues(ctx, ix, books...).
func AddValues[T any](ctx context.Context, ix *Index, values ...T) error {
	_, err := ix.Write(ctx, func(b *Batch) error {
		for i, value := range values {
			place := Place{File: fmt.Sprintf("values[%d]", i)}
			doc, err := NewDocument(value)
			if err != nil {
				return &DocumentError{Place: place, Err: err}
			}
			doc.Place = place
			if err := b.Add(doc); err != nil {
				return err
			}
		}
		return nil
	})
	return err
}

// NewDocument encodes a struct or a map with encoding/json, for a [Batch]. A Document
// is returned as it is.
//
// The names of the fields in queries, filters and settings are their names in JSON.
// The id is the field called id, in any letter case, or the one that the settings
// name. If it is missing or an empty string, an id is made from the content. But 0 is
// an id, so values that leave a number unset replace one another; tag it omitzero.
func NewDocument(value any) (Document, error) {
	switch doc := value.(type) {
	case Document:
		return doc, nil
	case *Document:
		if doc != nil {
			return *doc, nil
		}
	}
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(value); err != nil {
		return Document{}, err
	}
	object := bytes.TrimSpace(text.Bytes())
	switch object[0] {
	case '{':
		return Document{JSON: object}, nil
	case '[':
		return Document{}, fmt.Errorf("a %T is a list, not one document; put ... after a slice to add its items", value)
	}
	return Document{}, fmt.Errorf("a %T encodes as %.20s, not as an object; use a struct or a map, or a json.RawMessage for JSON text", value, object)
}

// DecodeHits decodes the document of each hit with encoding/json. The values are in
// the order of the hits, so hits[i] has the score and the highlights of the i-th.
// It fails if the query asked for DetailIDs, since its hits have no documents.
func DecodeHits[T any](hits []Hit) ([]T, error) {
	values := make([]T, len(hits))
	for i, hit := range hits {
		if hit.Document == nil {
			return nil, fmt.Errorf("hit %q has no document to decode; search without DetailIDs", hit.ID)
		}
		if err := json.Unmarshal(hit.Document, &values[i]); err != nil {
			return nil, fmt.Errorf("hit %q: %w", hit.ID, err)
		}
	}
	return values, nil
}
