package document

import (
	"bytes"
	"slices"
	"strconv"
	"unicode/utf16"
	"unicode/utf8"
)

// A Kind is the JSON type of a value.
type Kind uint8

// The kinds of value. An array or object is only met as a value when empty.
const (
	Null Kind = iota
	Bool
	Number
	String
	Array
	Object
)

func (k Kind) String() string {
	return [...]string{"null", "a boolean", "a number", "a string", "an array", "an object"}[k]
}

func kindOf(first byte) Kind {
	switch first {
	case 'n':
		return Null
	case 't', 'f':
		return Bool
	case '"':
		return String
	case '[':
		return Array
	case '{':
		return Object
	}
	return Number
}

// A Value is the JSON text of one leaf of a document.
type Value []byte

// Kind returns the value's type.
func (v Value) Kind() Kind { return kindOf(v[0]) }

// Text returns a string's content, or any other value as it is written. It
// uses *buf only if there are escapes to undo, and otherwise points into v.
func (v Value) Text(buf *[]byte) []byte {
	if v.Kind() != String {
		return v
	}
	text := v[1 : len(v)-1]
	if bytes.IndexByte(text, '\\') < 0 {
		return text
	}
	*buf = appendUnescaped((*buf)[:0], text)
	return *buf
}

// A Walker visits the leaves of documents. Its zero value is ready to use,
// and allocates nothing once warm.
type Walker struct {
	data []byte
	path []byte

	idField string // the last that FindID found, as the next is likely the same
}

// A visitor is passed down, not kept in the Walker, where it would escape to
// the heap with all that it captures.
type visitor = func(field []byte, v Value)

// Walk calls visit for each leaf of an object that has passed Clean, in order.
// A leaf's field is the keys that lead to it, joined by dots; the items of an
// array share one field. The field's bytes are valid only during the call.
func (w *Walker) Walk(object []byte, visit func(field []byte, v Value)) {
	w.data, w.path = object, w.path[:0]
	w.members(w.skipSpace(1), false, visit)
	w.data = nil
}

// value visits the value that starts at i and returns where it ends.
func (w *Walker) value(i int, visit visitor) int {
	end := i + 1
	switch open := w.data[i]; open {
	case '"':
		end = stringEnd(w.data, i)
	case '{', '[':
		end = w.skipSpace(end)
		if next := w.data[end]; next == '}' || next == ']' {
			end++
		} else if open == '{' {
			return w.members(end, true, visit)
		} else {
			return w.items(end, visit)
		}
	default:
		for c := w.data[end]; c > ' ' && c != ',' && c != '}' && c != ']'; c = w.data[end] {
			end++
		}
	}
	visit(w.path, w.data[i:end])
	return end
}

func (w *Walker) members(i int, nested bool, visit visitor) int {
	parent := len(w.path)
	for w.data[i] != '}' {
		if nested {
			w.path = append(w.path, '.')
		}
		end := stringEnd(w.data, i)
		w.path = appendUnescaped(w.path, w.data[i+1:end-1])
		i = w.skipSpace(w.value(w.skipSpace(end), visit))
		w.path = w.path[:parent]
	}
	return i + 1
}

func (w *Walker) items(i int, visit visitor) int {
	for w.data[i] != ']' {
		i = w.skipSpace(w.value(i, visit))
	}
	return i + 1
}

// skipSpace also skips commas and colons, which say nothing in valid JSON.
func (w *Walker) skipSpace(i int) int {
	for c := w.data[i]; c <= ' ' || c == ',' || c == ':'; c = w.data[i] {
		i++
	}
	return i
}

// stringEnd returns the index after the string whose opening quote is at
// start, or len(data) if it is not closed.
func stringEnd(data []byte, start int) int {
	for i := start + 1; ; i++ {
		n := bytes.IndexByte(data[i:], '"')
		if n < 0 {
			return len(data)
		}
		i += n
		slashes := 0
		for data[i-1-slashes] == '\\' {
			slashes++
		}
		if slashes%2 == 0 {
			return i + 1
		}
	}
}

func appendUnescaped(dst, text []byte) []byte {
	dst = slices.Grow(dst, len(text))
	for {
		i := bytes.IndexByte(text, '\\')
		if i < 0 {
			return append(dst, text...)
		}
		dst, text = append(dst, text[:i]...), text[i:]
		r, size := unescape(text)
		dst, text = utf8.AppendRune(dst, r), text[size:]
	}
}

// unescape decodes the escape that text starts with. Half of a surrogate pair
// is returned as it is, and becomes U+FFFD when encoded.
func unescape(text []byte) (r rune, size int) {
	switch text[1] {
	case 'b':
		return '\b', 2
	case 'f':
		return '\f', 2
	case 'n':
		return '\n', 2
	case 'r':
		return '\r', 2
	case 't':
		return '\t', 2
	case 'u':
		r = hexRune(text[2:6])
		if utf16.IsSurrogate(r) && bytes.HasPrefix(text[6:], []byte(`\u`)) {
			if pair := utf16.DecodeRune(r, hexRune(text[8:12])); pair != utf8.RuneError {
				return pair, 12
			}
		}
		return r, 6
	}
	return rune(text[1]), 2
}

func hexRune(digits []byte) rune {
	n, _ := strconv.ParseUint(string(digits), 16, 16) // Clean has checked them
	return rune(n)
}
