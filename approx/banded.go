package approx

import (
	"math/bits"
	"slices"
)

// A block is wordBits rows of the edit distance table of a long pattern.
type block struct {
	places
	up, down, same, before uint64
}

// carries is what a block hands to the one below it within a column.
type carries struct{ gain, loss, swap uint64 }

func (b *block) advance(c rune, swaps uint64, in carries) carries {
	equal := b.of(c)
	unpaired, reached := equal&^b.same, equal|in.loss
	b.same = ((reached&b.up + b.up) ^ b.up) | reached | b.down | (unpaired<<1|in.swap)&b.before
	gain, loss := b.down|^(b.same|b.up), b.same&b.up
	out := carries{gain >> (wordBits - 1), loss >> (wordBits - 1), unpaired >> (wordBits - 1)}
	gain, loss = gain<<1|in.gain, loss<<1|in.loss
	b.up, b.down, b.before = loss|^(b.same|gain), gain&b.same, equal&swaps
	return out
}

// rise returns how much the column grows over the block's first rows.
func (b *block) rise(rows int) int {
	mask := uint64(1)<<min(rows, wordBits) - 1
	return bits.OnesCount64(b.up&mask) - bits.OnesCount64(b.down&mask)
}

// bandedDistance is distance, or prefixDistance, for a pattern of several
// blocks. It keeps only the blocks near the diagonal, since a path through any
// other costs more than limit.
func (p *pattern) bandedDistance(word string, limit int, prefix bool) int {
	size := min(p.length, 2*limit)/wordBits + 3
	p.band = slices.Grow(p.band[:0], size)[:size]
	from, to, rest := 0, 0, p.word // the blocks in the band, and the pattern after them
	above := 0                     // the column's value just above the band
	bottom, least := p.length, p.length
	for column := 1; word != "" && column <= p.length+limit; column++ {
		for ; (from+1)*wordBits < column-limit-1; from++ {
			above += p.band[from%size].rise(wordBits)
		}
		for ; rest != "" && to*wordBits <= column+limit; to++ {
			b := &p.band[to%size]
			rest, b.up, b.down, b.same, b.before = b.set(rest), ^uint64(0), 0, 0, 0
		}
		c, width := firstChar(word)
		word = word[width:]
		above++
		bottom = above + max(0, p.length-to*wordBits)
		for i, carry := from, (carries{gain: 1}); i < to; i++ {
			b := &p.band[i%size]
			carry = b.advance(c, p.swaps, carry)
			bottom += b.rise(p.length - i*wordBits)
		}
		least = min(least, bottom)
	}
	if prefix {
		return least
	}
	return bottom
}

func abs(n int) int { return max(n, -n) }
