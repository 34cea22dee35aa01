package search

import (
	"slices"

	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/server/internal/settings"
)

// AppendFields appends a document with only the given fields.
func AppendFields(out, object []byte, fields settings.Patterns) []byte {
	if slices.Contains(fields, "*") {
		return append(out, object...)
	}
	return rewrite(out, object, func(out []byte, l leaf) []byte { return appendIf(fields.Cover(l.field), out, l.value) })
}

func appendIf(wanted bool, out, value []byte) []byte {
	if wanted {
		return append(out, value...)
	}
	return out
}

// A leaf is a value of a document that has none inside it.
type leaf struct {
	field   string
	number  int   // as query.Mark counts
	indices []int // its place in each array around it
	value   document.Value
}

// rewrite appends an object with whatever change appends in place of each leaf.
// A leaf for which it appends nothing is left out, as is all that leaves empty.
func rewrite(out, object []byte, change func(out []byte, l leaf) []byte) []byte {
	r := rewriter{out: append(out, '{'), change: change}
	r.members("", document.Members(object))
	return append(r.out, '}')
}

type rewriter struct {
	out     []byte
	change  func([]byte, leaf) []byte
	leaves  int
	indices []int
}

func (r *rewriter) members(prefix string, members []document.Member) {
	for _, m := range members {
		start := len(r.out)
		if r.out = append(append(separate(r.out), m.RawKey...), ':'); !r.value(prefix+m.Key, m.Value) {
			r.out = r.out[:start]
		}
	}
}

func (r *rewriter) items(field string, items []document.Value) {
	r.indices = append(r.indices, 0)
	for i, item := range items {
		start := len(r.out)
		r.indices[len(r.indices)-1] = i
		if r.out = separate(r.out); !r.value(field, item) {
			r.out = r.out[:start]
		}
	}
	r.indices = r.indices[:len(r.indices)-1]
}

// value appends a value, and reports whether anything is left of it.
func (r *rewriter) value(field string, v document.Value) bool {
	start := len(r.out)
	switch v.Kind() {
	case document.Object:
		if members := document.Members(v); len(members) > 0 {
			r.out = append(r.out, '{')
			r.members(field+".", members)
			r.out = append(r.out, '}')
			return len(r.out) > start+len("{}")
		}
	case document.Array:
		if items := document.Items(v); len(items) > 0 {
			r.out = append(r.out, '[')
			r.items(field, items)
			r.out = append(r.out, ']')
			return len(r.out) > start+len("[]")
		}
	}
	r.out = r.change(r.out, leaf{field, r.leaves, r.indices, v})
	r.leaves++
	return len(r.out) > start
}
