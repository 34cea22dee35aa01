package column

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/nearword/nearword/internal/document"
)

// A key says how values are ordered, and an identity says which are the same.
// The strings "3.1" and "3.10" have one key, since both read as one number. But
// they may be two versions of a program, so they have two identities. Facets and
// distinct go by identity. Identities are not stored: they are worked out from
// the few values that share a key.

// AppendIdentity appends bytes that two values share if they are the same value:
// numbers that are equal, or strings that differ in letter case at most. A number
// is also the same as the string of its usual spelling, as 12e3 is as "12000".
// Identities are in the order of their keys.
func (v Value) AppendIdentity(dst []byte) []byte {
	start := len(dst)
	dst = v.AppendKey(dst)
	switch class := dst[start]; {
	case v.Kind() != document.String, class > ClassTime:
		return dst
	case class == ClassNumber && strings.EqualFold(v.UsualSpelling().Text(), v.Text()):
		return dst
	}
	return append(dst, strings.ToLower(v.Text())...)
}

// UsualSpelling returns a number without needless zeros, and without an exponent
// unless that saves many zeros. Any other value is returned as it is.
func (v Value) UsualSpelling() Value {
	const mostZeros = 20
	n, ok := parseNumber(v.Text())
	if !ok {
		return v
	}
	var text string
	switch trailing := n.exponent - len(n.digits); {
	case n.digits == "":
		return v[:1] + "0"
	case trailing > mostZeros, -n.exponent > mostZeros:
		text = n.digits + "e" + strconv.Itoa(trailing)
	case trailing >= 0:
		text = n.digits + strings.Repeat("0", trailing)
	case n.exponent > 0:
		text = n.digits[:n.exponent] + "." + n.digits[n.exponent:]
	default:
		text = "0." + strings.Repeat("0", -n.exponent) + n.digits
	}
	if n.negative {
		text = "-" + text
	}
	if _, ok := parseNumber(text); !ok { // its exponent has left the range of numbers
		return v
	}
	return v[:1] + Value(text)
}

// Identities numbers the identities of a typed column's values, in their order.
// The numbers have gaps: those of the values that share a key lie among those
// values' ordinals.
type Identities struct {
	byDoc *ByDoc

	// These reach as far as the last key that has several identities. From there
	// on, an identity's number is the least ordinal with its key.
	numbers  []uint32 // by ordinal
	examples []uint32 // by number
}

// Of returns the number of a value's identity.
func (ids *Identities) Of(ordinal int) int {
	if ordinal < len(ids.numbers) {
		return int(ids.numbers[ordinal])
	}
	return ids.byDoc.Leader(ordinal)
}

// Example returns the ordinal of a value that has the identity with the given number.
func (ids *Identities) Example(number int) int {
	if number < len(ids.examples) {
		return int(ids.examples[number])
	}
	return number
}

func (c *Column) findIdentities() (*Identities, error) {
	byDoc, err := c.ByDoc()
	if err != nil {
		return nil, err
	}
	end, err := c.Seek([]byte{ClassText}) // from here on, a key has one identity
	if err != nil {
		return nil, err
	}
	ids := &Identities{byDoc: byDoc}
	for from, to := 0, 0; from < end; from = to {
		for to++; to < end && byDoc.Leader(to) == from; {
			to++
		}
		if to-from > 1 {
			if err := ids.split(&c.Values, from, to); err != nil {
				return nil, err
			}
		}
	}
	return ids, nil
}

// split numbers the identities of the values [from, to), which share a key.
func (ids *Identities) split(values *Values, from, to int) error {
	ordinals := map[string][]int{} // by identity
	for ordinal := from; ordinal < to; ordinal++ {
		value, err := values.At(ordinal)
		if err != nil {
			return err
		}
		identity := string(Value(value).AppendIdentity(nil))
		ordinals[identity] = append(ordinals[identity], ordinal)
	}
	if len(ordinals) == 1 {
		return nil
	}
	for ordinal := len(ids.numbers); ordinal < to; ordinal++ {
		ids.numbers = append(ids.numbers, uint32(ids.byDoc.Leader(ordinal)))
		ids.examples = append(ids.examples, uint32(ordinal))
	}
	for rank, identity := range slices.Sorted(maps.Keys(ordinals)) {
		for _, ordinal := range ordinals[identity] {
			ids.numbers[ordinal], ids.examples[from+rank] = uint32(from+rank), uint32(ordinal)
		}
	}
	return nil
}
