package document

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"strings"
)

// MaxIDBytes is the limit on an id. It leaves room for a long URL.
const MaxIDBytes = 4096

// idFields are the usual names of an id, the most trusted first.
var idFields = [...]string{"id", "_id", "docno", "docid", "objectID"}

// FindID returns the id of an object that has passed Clean, and the field
// that holds it. With a name, that field must hold one string or number.
// Without, the usual names are tried in any letter case, and the results are
// empty if none of them has a value.
func (w *Walker) FindID(object []byte, name string) (id, field string, err error) {
	search := idSearch{name: name}
	w.Walk(object, func(path []byte, v Value) { search.visit(w, path, v) })
	return search.result()
}

// An idSearch picks the id among the leaves of one object.
type idSearch struct {
	name string // of the field that was asked for, if any

	found Value
	field string // that found is in
	rank  int    // of field
	count int    // of the values in field
}

func (s *idSearch) visit(w *Walker, path []byte, v Value) {
	rank := idRank(path, s.name)
	if rank == len(idFields) || v.Kind() == Null || string(v) == `""` {
		return
	}
	if s.found == nil || rank < s.rank {
		if w.idField != string(path) {
			w.idField = string(path)
		}
		s.found, s.field, s.rank, s.count = v, w.idField, rank, 0
	}
	if s.field == string(path) {
		s.count++
	}
}

func (s *idSearch) result() (id, field string, err error) {
	switch {
	case s.found == nil && s.name == "":
		return "", "", nil
	case s.found == nil:
		return "", "", fmt.Errorf("the id field %q is missing or empty", s.name)
	case s.count > 1:
		return "", "", fmt.Errorf("the id field %q has %d values, but must have one", s.field, s.count)
	case s.found.Kind() != String && s.found.Kind() != Number:
		return "", "", fmt.Errorf("the id field %q is %s, but must be a string or a number", s.field, s.found.Kind())
	}
	var buf []byte
	id = string(s.found.Text(&buf))
	return id, s.field, CheckID(id)
}

// idRank orders the fields that may hold the id; len(idFields) means never.
func idRank(path []byte, name string) int {
	if name != "" {
		if string(path) == name {
			return 0
		}
		return len(idFields)
	}
	path = bytes.TrimSuffix(path, []byte(".$oid")) // as MongoDB exports an id
	if n := len(path); n < 2 || path[n-1]|0x20 != 'd' && path[n-1]|0x20 != 'o' {
		return len(idFields) // every usual name ends in one of these
	}
	for rank, usual := range idFields {
		if len(path) == len(usual) && strings.EqualFold(string(path), usual) {
			return rank
		}
	}
	return len(idFields)
}

// CheckID refuses an id past the limit.
func CheckID(id string) error {
	if len(id) > MaxIDBytes {
		return fmt.Errorf("the id is %d bytes long, past the limit of %d", len(id), MaxIDBytes)
	}
	return nil
}

// MakeID returns an id for an object that has none: the nth record of the file
// with the given name. Equal records of one file get different ids, as do the
// records of two files with one name, and spacing makes no difference.
func MakeID(name string, n int, object []byte) string {
	text := fmt.Appendf(make([]byte, 0, len(name)+len(object)+24), "%q %d ", name, n)
	sum := sha256.Sum256(appendCompact(text, object))
	return hex.EncodeToString(sum[:8])
}

// IsIDField reports whether FindID, given name, could take the id from field.
func IsIDField(field, name string) bool { return idRank([]byte(field), name) < len(idFields) }
