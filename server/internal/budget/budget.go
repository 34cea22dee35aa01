// Package budget shares a fixed amount of memory among requests.
//
// The simple way is to refuse whoever asks once the memory is gone. But then a
// few large or stalled requests keep all others out. So a full budget first makes
// room, as a router drops packets from its longest queue:
//
//  1. Any claim may evict one whose client has stalled.
//  2. A small claim may also evict the largest claim, if that is larger.
//
// Large claims cannot evict each other, or none of them might ever finish. Nothing
// waits for memory, so there is no deadlock and a refusal is immediate.
package budget

import (
	"cmp"
	"sync"
	"sync/atomic"
	"time"
)

const (
	// stallAfter is how long a claim may wait for its client without being at risk.
	stallAfter = time.Second

	// A claim is small if the budget has room for this many like it.
	smallShare = 128
)

// A Budget is an amount of memory. It is safe for concurrent use.
type Budget struct {
	size    int64
	refusal error

	mu     sync.Mutex
	used   int64
	claims map[*Claim]bool // those that hold something and can be evicted
}

// New returns a budget of size bytes. Claims that do not fit in it, or that are
// evicted from it, get refusal as their error.
func New(size int64, refusal error) *Budget {
	return &Budget{size: size, refusal: refusal, claims: map[*Claim]bool{}}
}

// Used returns the bytes that all claims hold.
func (b *Budget) Used() int64 {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.used
}

// A Claim is what one request or connection holds of a budget.
type Claim struct {
	budget       *Budget
	evict        func(cause error)
	waitingSince atomic.Pointer[time.Time] // nil while the server is at work

	// These are guarded by the budget's lock.
	size          int64
	pinned, ended bool
}

// Claim returns an empty claim, which must be released. If it is evicted, its bytes
// go to another claim at once, and evict must make the owner drop them soon. It is
// called with the budget locked, and so never once Release has returned.
func (b *Budget) Claim(evict func(cause error)) *Claim {
	return &Claim{budget: b, evict: evict}
}

// Grow adds n bytes to the claim, or returns the budget's refusal.
func (c *Claim) Grow(n int64) error {
	b := c.budget
	b.mu.Lock()
	defer b.mu.Unlock()
	if c.ended || c.size+n > b.size {
		return b.refusal
	}
	for b.used+n > b.size {
		victim := b.victim(c, c.size+n)
		if victim == nil {
			return b.refusal
		}
		victim.end()
		victim.evict(b.refusal)
	}
	c.size += n
	b.used += n
	if !c.pinned {
		b.claims[c] = true
	}
	return nil
}

// victim returns the claim that must make room for another to reach a size, or nil.
// It prefers a stalled one, then the largest, and then the one that has waited longest.
func (b *Budget) victim(other *Claim, size int64) *Claim {
	var (
		now              = time.Now()
		stalled, largest *Claim
		longest          time.Duration
	)
	for c := range b.claims {
		if c == other {
			continue
		}
		if largest == nil || c.size > largest.size {
			largest = c
		}
		since := c.waitingSince.Load()
		if since == nil || now.Sub(*since) < stallAfter {
			continue
		}
		if waited := now.Sub(*since); stalled == nil || c.size > stalled.size || c.size == stalled.size && waited > longest {
			stalled, longest = c, waited
		}
	}
	if largest != nil && (size > b.size/smallShare || size >= largest.size) {
		largest = nil
	}
	return cmp.Or(stalled, largest)
}

// Shrink gives n bytes back.
func (c *Claim) Shrink(n int64) {
	b := c.budget
	b.mu.Lock()
	defer b.mu.Unlock()
	n = min(n, c.size) // an evicted claim has nothing left
	c.size -= n
	b.used -= n
	if c.size == 0 {
		delete(b.claims, c)
	}
}

// Waiting notes that the owner waits for its client, from now on. An owner whose
// client makes progress calls it again.
func (c *Claim) Waiting() { c.waitingSince.Store(new(time.Now())) }

// Working notes that the owner no longer waits for its client.
func (c *Claim) Working() { c.waitingSince.Store(nil) }

// Pin keeps the claim from being evicted, for work that cannot be stopped.
func (c *Claim) Pin() {
	c.budget.mu.Lock()
	defer c.budget.mu.Unlock()
	c.pinned = true
	delete(c.budget.claims, c)
}

// Release gives everything back for good. It may be called more than once.
func (c *Claim) Release() {
	c.budget.mu.Lock()
	defer c.budget.mu.Unlock()
	c.end()
}

func (c *Claim) end() {
	c.budget.used -= c.size
	c.size, c.ended = 0, true
	delete(c.budget.claims, c)
}
