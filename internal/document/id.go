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
	var (
		found Value
		best  = len(idFields)
		count int
	)
	w.Walk(object, func(path []byte, v Value) {
		rank := idRank(path, name)
		if rank > best || rank == len(idFields) || v.Kind() == Null || string(v) == `""` {
			return
		}
		if rank < best {
			if w.idField != string(path) {
				w.idField = string(path)
			}
			found, field, best, count = v, w.idField, rank, 0
		}
		if field == string(path) {
			count++
		}
	})
	switch {
	case found == nil && name == "":
		return "", "", nil
	case found == nil:
		return "", "", fmt.Errorf("the id field %q is missing or empty", name)
	case count > 1:
		return "", "", fmt.Errorf("the id field %q has %d values, but must have one", field, count)
	case found.Kind() != String && found.Kind() != Number:
		return "", "", fmt.Errorf("the id field %q is %s, but must be a string or a number", field, found.Kind())
	}
	var buf []byte
	id = string(found.Text(&buf))
	return id, field, CheckID(id)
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
