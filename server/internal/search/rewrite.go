package search

import (
	"context"
	"slices"

	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/server/internal/budget"
	"github.com/nearword/nearword/server/internal/settings"
)

// WriteFields writes a document with only the given fields.
func WriteFields(ctx context.Context, out *budget.Buffer, object []byte, names []string) error {
	w, fields := writer{ctx, out}, settings.Patterns(names)
	if slices.Contains(fields, "*") {
		out.Write(object)
		return w.err()
	}
	w.raw("{")
	w.rewrite(object, func(l leaf) {
		if fields.Cover(l.field) {
			l.copy()
		}
	})
	w.raw("}")
	return w.err()
}

// A leaf is a value of a document that has none inside it.
type leaf struct {
	field   string
	number  int   // as query.Mark counts
	indices []int // its place in each array around it
	value   document.Value

	rewriter *rewriter
}

// rewrite calls visit for each leaf of an object, to write the members of a changed
// copy. A leaf is left out unless visit calls its copy or begin, and so is any array or
// object that this leaves empty. Nothing is taken back: the keys and brackets that lead
// to a leaf are written only when it begins.
func (w writer) rewrite(object []byte, visit func(leaf)) {
	r := rewriter{writer: w, visit: visit}
	r.object("", document.Members(object))
}

// begin writes all that comes before the leaf's value, which the caller then writes.
func (l leaf) begin() {
	r := l.rewriter
	for _, step := range r.path[r.written:] {
		r.separate()
		if step.key != nil {
			r.out.Write(step.key)
			r.raw(":")
		}
		r.raw(step.open)
	}
	r.written = len(r.path)
}

// copy writes the leaf as it is.
func (l leaf) copy() {
	l.begin()
	l.rewriter.out.Write(l.value)
}

type rewriter struct {
	writer
	visit func(leaf)

	path    []step // from the top of the document to the value at hand
	written int    // how many of those steps
	leaves  int
	indices []int
}

// A step leads into a value.
type step struct {
	key         []byte // as JSON; nil in an array
	open, close string // empty for a leaf
}

func (r *rewriter) object(prefix string, members []document.Member) {
	for _, m := range members {
		r.value(prefix+m.Key, m.RawKey, m.Value)
	}
}

func (r *rewriter) array(field string, items []document.Value) {
	r.indices = append(r.indices, 0)
	for i, item := range items {
		r.indices[len(r.indices)-1] = i
		r.value(field, nil, item)
	}
	r.indices = r.indices[:len(r.indices)-1]
}

func (r *rewriter) value(field string, key []byte, v document.Value) {
	if r.err() != nil {
		return
	}
	var (
		members []document.Member
		items   []document.Value
	)
	switch v.Kind() {
	case document.Object:
		members = document.Members(v)
	case document.Array:
		items = document.Items(v)
	}
	switch {
	case len(members) > 0:
		r.path = append(r.path, step{key, "{", "}"})
		r.object(field+".", members)
	case len(items) > 0:
		r.path = append(r.path, step{key, "[", "]"})
		r.array(field, items)
	default:
		r.path = append(r.path, step{key: key})
		r.visit(leaf{field, r.leaves, r.indices, v, r})
		r.leaves++
	}
	last := len(r.path) - 1
	if r.written > last {
		r.raw(r.path[last].close)
		r.written = last
	}
	r.path = r.path[:last]
}
