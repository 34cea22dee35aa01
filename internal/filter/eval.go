package filter

import (
	"cmp"
	"context"
	"strings"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/nearword/nearword/internal/column"
	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/internal/fault"
	"github.com/nearword/nearword/internal/segment"
)

// Eval returns the documents of a segment that pass, deleted ones included.
func (n *Node) Eval(ctx context.Context, seg *segment.Segment) (*roaring.Bitmap, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if n.Op > Not {
		return n.test(seg)
	}
	result, err := n.Children[0].Eval(ctx, seg)
	if err != nil {
		return nil, err
	}
	if n.Op == Not {
		result.Flip(0, uint64(seg.Docs))
	}
	for _, child := range n.Children[1:] {
		if n.Op == And && result.IsEmpty() {
			break
		}
		docs, err := child.Eval(ctx, seg)
		if err != nil {
			return nil, err
		}
		if n.Op == And {
			result.And(docs)
		} else {
			result.Or(docs)
		}
	}
	return result, nil
}

// test evaluates a condition. A range of values lists its documents out of
// order, which a flat bitset takes faster than a roaring one.
func (n *Node) test(seg *segment.Segment) (*roaring.Bitmap, error) {
	fields := []*segment.Field{seg.Field(n.Field)}
	if n.Op == Exists {
		for _, field := range seg.Fields {
			if field != fields[0] && fault.Within(field.Name, n.Field) {
				fields = append(fields, field)
			}
		}
	}
	set := make([]uint64, (seg.Docs+63)/64)
	for _, field := range fields {
		if field == nil {
			continue
		}
		values, err := field.Column()
		if err != nil {
			return nil, err
		}
		byValue, err := values.ByValue()
		if err != nil {
			return nil, err
		}
		if err := n.ordinals(values, func(from, to int) {
			for doc := range byValue.Docs(from, to) {
				set[doc/64] |= 1 << (doc % 64)
			}
		}); err != nil {
			return nil, err
		}
	}
	return roaring.FromDense(set, false), nil
}

// ordinals calls found with each range of the column's values that pass.
func (n *Node) ordinals(values *column.Column, found func(from, to int)) error {
	if n.Op == Contains || n.Op == StartsWith {
		return n.scan(values, found)
	}
	for _, keys := range n.keyRanges() {
		from, fromErr := values.Seek(keys[0])
		to, err := values.Seek(keys[1])
		if err := cmp.Or(fromErr, err); err != nil {
			return err
		}
		found(from, max(from, to))
	}
	return nil
}

// keyRanges returns the keys that pass, each range from its first key up to,
// but without, its second.
func (n *Node) keyRanges() (ranges [][2][]byte) {
	class := func(first, last byte) [2][]byte { return [2][]byte{{first}, {last + 1}} }
	switch n.Op {
	case Exists:
		return append(ranges, class(column.ClassNumber, column.ClassEmpty))
	case IsNull:
		return append(ranges, class(column.ClassNull, column.ClassNull))
	case IsEmpty:
		return append(ranges, class(column.ClassEmpty, column.ClassEmpty))
	}
	for _, value := range n.Values {
		key := column.AppendTextKey(nil, value)
		ranges = append(ranges, [2][]byte{key, append(key, 0)})
	}
	if n.Op == In {
		return ranges
	}
	at, after, whole := ranges[0][0], ranges[0][1], class(ranges[0][0][0], ranges[0][0][0])
	switch n.Op {
	case Less:
		return [][2][]byte{{whole[0], at}}
	case LessOrEqual:
		return [][2][]byte{{whole[0], after}}
	case Greater:
		return [][2][]byte{{after, whole[1]}}
	case GreaterOrEqual:
		return [][2][]byte{{at, whole[1]}}
	}
	if high := ranges[1][1]; high[0] == at[0] {
		return [][2][]byte{{at, high}}
	}
	return nil // no value compares with both a number and a word
}

func (n *Node) scan(values *column.Column, found func(from, to int)) error {
	passes, wanted := strings.Contains, strings.ToLower(n.Values[0])
	if n.Op == StartsWith {
		passes = strings.HasPrefix
	}
	for ordinal := range values.Values.Len() {
		stored, err := values.Values.At(ordinal)
		if err != nil {
			return err
		}
		if value := column.Value(stored); value.Kind() == document.String && passes(strings.ToLower(value.Text()), wanted) {
			found(ordinal, ordinal+1)
		}
	}
	return nil
}
