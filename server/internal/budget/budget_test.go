package budget

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"testing/synctest"
	"time"
)

var errFull = errors.New("full")

// A ledger makes claims by name, and records which are evicted.
type ledger struct {
	*Budget
	evicted []string
}

func (l *ledger) hold(name string, size int64) (*Claim, error) {
	claim := l.Claim(func(error) { l.evicted = append(l.evicted, name) })
	return claim, claim.Grow(size)
}

func TestWhoMakesRoom(t *testing.T) {
	const size, small = 1280, 10
	for _, test := range []struct {
		name    string
		before  func(large, medium *Claim)
		asked   int64
		evicted []string
	}{
		{"a small claim evicts the largest", func(_, _ *Claim) {}, small, []string{"large"}},
		{"a large claim evicts none that works", func(_, _ *Claim) {}, small + 1, nil},
		{"a pinned claim stays", func(large, _ *Claim) { large.Pin() }, small, []string{"medium"}},
		{"a stalled claim goes first", func(_, medium *Claim) { medium.Waiting() }, small, []string{"medium"}},
		{"as many stalled claims go as must", func(large, medium *Claim) { large.Waiting(); medium.Waiting() }, size, []string{"large", "medium"}},
		{"none goes for a claim that cannot fit", func(large, _ *Claim) { large.Waiting() }, size + 1, nil},
		{"a claim that works again stays", func(large, _ *Claim) { large.Waiting(); large.Working() }, small + 1, nil},
	} {
		synctest.Test(t, func(t *testing.T) {
			l := &ledger{Budget: New(size, errFull)}
			large, _ := l.hold("large", 1000)
			medium, _ := l.hold("medium", 280)
			test.before(large, medium)
			time.Sleep(stallAfter)
			claim, err := l.hold("new", test.asked)
			if !slices.Equal(l.evicted, test.evicted) || (err == nil) != (test.evicted != nil) {
				t.Errorf("%s: evicted %v, with the error %v", test.name, l.evicted, err)
			}
			if slices.Contains(l.evicted, "large") && large.Grow(1) != errFull {
				t.Errorf("%s: an evicted claim grew", test.name)
			}
			large.Shrink(5)
			for _, c := range []*Claim{large, medium, claim} {
				c.Release()
			}
			if l.Used() != 0 {
				t.Errorf("%s: %d bytes are left in use", test.name, l.Used())
			}
		})
	}
}

func TestBufferAgreesWithASlice(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	budget := New(1<<30, errFull)
	buffer, plain := NewBuffer(budget.Claim(nil)), []byte(nil)
	for step := range 1000 {
		text := strings.Repeat(string(rune('a'+step%26)), random.IntN(1<<random.IntN(17)))
		switch random.IntN(8) {
		case 0:
			plain = plain[:random.IntN(len(plain)+1)]
			buffer.Truncate(int64(len(plain)))
		case 1:
			var sent bytes.Buffer
			if buffer.WriteTo(&sent); !bytes.Equal(sent.Bytes(), plain) || budget.Used() != 0 {
				t.Fatalf("step %d: sent %d bytes of %d, and holds %d", step, sent.Len(), len(plain), budget.Used())
			}
			plain = nil
		case 2, 3:
			plain = append(plain, text...)
			buffer.ReadFrom(iotest.HalfReader(strings.NewReader(text)))
		default:
			plain = append(plain, text...)
			buffer.WriteString(text)
		}
		size := int64(len(plain))
		if buffer.Len() != size || size > 0 && buffer.Last() != plain[size-1] || budget.Used() < size || budget.Used() > size+largestPiece {
			t.Fatalf("step %d: %d bytes for %d, charged as %d", step, buffer.Len(), size, budget.Used())
		}
	}
}

func TestBufferStopsAtItsLimitAndItsBudget(t *testing.T) {
	errLimit := errors.New("too large")
	limited := new(Buffer)
	limited.Limit(5000, errLimit)
	if _, err := limited.Write(make([]byte, 5000)); err != nil {
		t.Errorf("at the limit: %v", err)
	}
	if n, err := limited.Write(make([]byte, 1<<20)); err != errLimit || n > largestPiece {
		t.Errorf("past the limit: took %d bytes, with the error %v", n, err)
	}

	charged := NewBuffer(New(5000, errFull).Claim(nil))
	charged.Write(make([]byte, 5001))
	if charged.Err() != errFull || charged.Len() > 5000 {
		t.Errorf("past the budget: has %d bytes, and the error %v", charged.Len(), charged.Err())
	}
}
