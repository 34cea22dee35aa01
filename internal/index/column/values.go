package column

import "github.com/nearword/nearword/internal/index/packed"

// Values is the distinct values of a column, in order. An index into it is an
// ordinal. Its strings may point into the file.
type Values struct {
	count  int
	stored packed.Strings

	// borrow stands in for stored in a column that repeats the ids.
	borrow func(ordinal int) (string, error)
}

// Len returns the number of values.
func (v *Values) Len() int { return v.count }

// At returns the value with the given ordinal.
func (v *Values) At(ordinal int) (string, error) {
	if v.borrow != nil {
		return v.borrow(ordinal)
	}
	return v.stored.At(ordinal)
}

// Find returns the ordinal that a value of an untyped column has, or would have.
func (v *Values) Find(value string) (ordinal int, ok bool, err error) {
	return packed.Find(0, v.count, v.At, value)
}

// findFrom is Find for a value that is not before ordinal low, and likely near it.
func (v *Values) findFrom(low int, value string) (ordinal int, ok bool, err error) {
	for step := 1; low+step < v.count; low, step = low+step, step*2 {
		next, err := v.At(low + step)
		if err != nil {
			return 0, false, err
		}
		if next > value {
			return packed.Find(low, low+step, v.At, value)
		}
	}
	return packed.Find(low, v.count, v.At, value)
}

// Common calls visit for each value that two untyped columns share, with its
// ordinal in each. They skip ahead in turn, so the time follows the shorter.
func Common(a, b *Column, visit func(value string, inA, inB int) error) error {
	for inA, inB := 0, 0; inA < a.Values.Len() && inB < b.Values.Len(); {
		value, err := a.Values.At(inA)
		if err != nil {
			return err
		}
		var shared bool
		inB, shared, err = b.Values.findFrom(inB, value)
		switch {
		case err != nil:
		case shared:
			err = visit(value, inA, inB)
			inA++
		case inB < b.Values.Len():
			inA, err = a.Values.skipTo(inA, &b.Values, inB)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// skipTo returns the first ordinal from low on whose value is not before one of other's.
func (v *Values) skipTo(low int, other *Values, ordinal int) (int, error) {
	value, err := other.At(ordinal)
	if err != nil {
		return 0, err
	}
	low, _, err = v.findFrom(low, value)
	return low, err
}
