package filter

import (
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
	switch n.Op {
	case Contains, StartsWith:
		return n.scan(values, found)
	case In:
		for _, value := range n.Values {
			if err := value.equals(values, found); err != nil {
				return err
			}
		}
		return nil
	}
	return seek(values, n.keyRanges(), found)
}

// seek calls found with the ordinals of each range of keys.
func seek(values *column.Column, ranges []keyRange, found func(from, to int)) error {
	for _, keys := range ranges {
		from, err := values.Seek(keys[0])
		if err != nil {
			return err
		}
		to, err := values.Seek(keys[1])
		if err != nil {
			return err
		}
		found(from, max(from, to))
	}
	return nil
}

// equals calls found with each range of the column's values that equal v.
func (v Value) equals(values *column.Column, found func(from, to int)) error {
	ranges := readings(v.Text)
	if !v.Quoted {
		return seek(values, ranges, found)
	}
	own := ranges[:1]
	if class := own[0][0][0]; class > column.ClassTime { // the key is the text
		return seek(values, own, found)
	}
	// Among the spellings of one number or date, skip the strings with another text.
	var from, to int
	if err := seek(values, own, func(first, end int) { from, to = first, end }); err != nil {
		return err
	}
	for ordinal := from; ordinal < to; ordinal++ {
		stored, err := values.Values.At(ordinal)
		if err != nil {
			return err
		}
		if value := column.Value(stored); value.Kind() != document.String || strings.EqualFold(value.Text(), v.Text) {
			found(ordinal, ordinal+1)
		}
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
	}
	for _, r := range readings(n.Values[0].Text) {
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
			for _, high := range readings(n.Values[1].Text) {
				if high[0][0] == class {
					ranges = append(ranges, keyRange{r[0], high[1]})
				}
			}
		}
	}
	return ranges
}

func (n *Node) scan(values *column.Column, found func(from, to int)) error {
	passes, wanted := strings.Contains, strings.ToLower(n.Values[0].Text)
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
