package approx

import "fmt"

// A reader fetches a dictionary's values for one look-up, within bounds and
// with the guard's consent. It keeps the first error and yields empty values
// for what it cannot read, so a search need only look at err when it ends.
type reader struct {
	*Dictionary
	err error
}

// vouch reports whether the values of c in [from, to) may be read.
func (r *reader) vouch(c *column, from, to uint32) bool {
	if from > to || to > c.count {
		r.damaged(c)
		return false
	}
	return r.trusted.Load() || r.ask(c, from, to)
}

func (r *reader) damaged(c *column) {
	if r.err == nil {
		r.err = fmt.Errorf("%w: a bad reference into the column at byte %d", ErrDamaged, c.offset)
	}
}

// bytesPerCheck is about how many bytes a checksum covers in the time of one
// call to a guard. Once the calls have cost as much as checking everything
// would, everything is checked and the calls stop. If that check fails they go
// on, and only look-ups that touch the damage fail.
const bytesPerCheck = 64

func (r *reader) ask(c *column, from, to uint32) bool {
	if r.err != nil {
		return false
	}
	if from == to {
		return true
	}
	if r.checks.Add(1) == int64(len(r.data)/bytesPerCheck) && r.guard.Check(0, len(r.data)) == nil {
		r.trusted.Store(true)
		return true
	}
	first, end := int(uint64(from)*c.width/8), int((uint64(to)*c.width+7)/8)
	r.err = r.guard.Check(c.offset+first, end-first)
	return r.err == nil
}

func (r *reader) value(c *column, i uint32) uint32 {
	if !r.vouch(c, i, i+1) {
		return 0
	}
	return c.at(i)
}

// span returns the i-th run of target, whose bounds are in c, ready to be read.
func (r *reader) span(c *column, i uint32, target *column) (from, to uint32) {
	if !r.vouch(c, i, i+2) {
		return 0, 0
	}
	if from, to = c.at(i), c.at(i+1); !r.vouch(target, from, to) {
		return 0, 0
	}
	return from, to
}

func (r *reader) word(id uint32) string {
	from, to := r.span(&r.offsets, id, &r.text)
	return r.words[from:to]
}
