package column

import (
	"strings"

	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/internal/index/intern"
)

// AppendNaturalKey is AppendKey for the natural order, in which each run of digits
// compares by its value: "Lesson 2" comes before "Lesson 10", and "1.9" before "1.10".
// Every string counts as text, and a JSON number as a text that is one run. So the
// house numbers 2, "2a" and 10 are in order.
func (v Value) AppendNaturalKey(dst []byte) []byte {
	const startOfRun = '0' // so that a run stands where a digit would
	text := v.Text()
	if v.Kind() == document.Null || text == "" {
		return v.AppendKey(dst)
	}
	dst = append(dst, ClassText)
	if v.Kind() == document.Number {
		if n, ok := parseNumber(text); ok {
			return n.appendKey(append(dst, startOfRun))
		}
	}
	for rest := string(appendWordKey(nil, text)); rest != ""; {
		var digits string
		if digits, rest = cutDigits(rest); digits == "" {
			dst, rest = append(dst, rest[0]), rest[1:]
			continue
		}
		digits = strings.TrimLeft(digits, "0")
		run := number{digits: strings.TrimRight(digits, "0"), exponent: len(digits)}
		dst = run.appendKey(append(dst, startOfRun))
	}
	return dst
}

// A NaturalOrder ranks a typed column's values by their natural keys. Null and empty
// values come last, as they do among the ordinals. It is not stored.
type NaturalOrder struct {
	ordinals []uint32 // by rank
	leaders  []uint32 // by ordinal
}

// Ordinal returns the ordinal of the value with a rank.
func (o *NaturalOrder) Ordinal(rank int) int { return int(o.ordinals[rank]) }

// Leader returns the least rank whose value has the same natural key as an ordinal's.
func (o *NaturalOrder) Leader(ordinal int) int { return int(o.leaders[ordinal]) }

func (c *Column) findNaturalOrder() (*NaturalOrder, error) {
	keys := make([]string, c.Values.Len())
	var key []byte
	for ordinal := range keys {
		value, err := c.Values.At(ordinal)
		if err != nil {
			return nil, err
		}
		key = Value(value).AppendNaturalKey(key[:0])
		keys[ordinal] = string(key)
	}
	keyOf := func(ordinal uint32) string { return keys[ordinal] }
	order := &NaturalOrder{ordinals: intern.Order(len(keys), keyOf, nil), leaders: make([]uint32, len(keys))}
	leader := 0
	for rank, ordinal := range order.ordinals {
		if keys[ordinal] != keys[order.ordinals[leader]] {
			leader = rank
		}
		order.leaders[ordinal] = uint32(leader)
	}
	return order, nil
}
