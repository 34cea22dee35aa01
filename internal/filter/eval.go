package filter

import (
	"cmp"
	"context"
	"strings"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/internal/fault"
	"github.com/nearword/nearword/internal/index/column"
	"github.com/nearword/nearword/internal/index/segment"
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

// A keyRange is the keys from its first up to, but without, its second.
type keyRange [2][]byte

func classes(first, last byte) keyRange { return keyRange{{first}, {last + 1}} }

// readings returns the keys that a value in a filter stands for: its own, and if
// it can be a year or a month, the dates in that.
func readings(value string) []keyRange {
	key := column.AppendTextKey(nil, value)
	ranges := []keyRange{{key, append(key, 0)}}
	if from, to, ok := column.Period(value); ok {
		ranges = append(ranges, keyRange{from, to})
	}
	return ranges
}

// keyRanges returns the keys that pass.
func (n *Node) keyRanges() (ranges []keyRange) {
	switch n.Op {
	case Exists:
		return append(ranges, classes(column.ClassNumber, column.ClassEmpty))
	case IsNull:
		return append(ranges, classes(column.ClassNull, column.ClassNull))
	case IsEmpty:
		return append(ranges, classes(column.ClassEmpty, column.ClassEmpty))
	case In:
		for _, value := range n.Values {
			ranges = append(ranges, readings(value)...)
		}
		return ranges
	}
	for _, r := range readings(n.Values[0]) {
		class := r[0][0]
		whole := classes(class, class)
		switch n.Op {
		case Less:
			ranges = append(ranges, keyRange{whole[0], r[0]})
		case LessOrEqual:
			ranges = append(ranges, keyRange{whole[0], r[1]})
		case Greater:
			ranges = append(ranges, keyRange{r[1], whole[1]})
		case GreaterOrEqual:
			ranges = append(ranges, keyRange{r[0], whole[1]})
		case Between:
			for _, high := range readings(n.Values[1]) {
				if high[0][0] == class {
					ranges = append(ranges, keyRange{r[0], high[1]})
				}
			}
		}
	}
	return ranges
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
