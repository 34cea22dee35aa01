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

func (p *pattern) makeBlocks() {
	count := (p.length + wordBits - 1) / wordBits
	p.blocks = slices.Grow(p.blocks, count)[:count]
	for i, rest := 0, p.word; i < count; i++ {
		rest = p.blocks[i].set(rest)
	}
}

// bandedDistance is distance, or prefixDistance, for a pattern of several
// blocks. It advances only the blocks near the diagonal, since a path through
// any other costs more than limit.
func (p *pattern) bandedDistance(word string, limit int, prefix bool) int {
	if len(p.blocks) == 0 {
		p.makeBlocks()
	}
	from, to := 0, 0 // the blocks in the band
	above := 0       // the column's value just above them
	bottom := p.length
	least := bottom
	for column := 1; word != "" && column <= p.length+limit; column++ {
		for ; to < len(p.blocks) && to*wordBits <= column+limit; to++ {
			b := &p.blocks[to]
			b.up, b.down, b.same, b.before = ^uint64(0), 0, 0, 0
		}
		for ; (from+1)*wordBits < column-limit-1; from++ {
			above += p.blocks[from].rise(wordBits)
		}
		c, size := firstChar(word)
		word = word[size:]
		above++
		bottom = above + max(0, p.length-to*wordBits)
		for i, carry := from, (carries{gain: 1}); i < to; i++ {
			carry = p.blocks[i].advance(c, p.swaps, carry)
			bottom += p.blocks[i].rise(p.length - i*wordBits)
		}
		least = min(least, bottom)
	}
	if prefix {
		return least
	}
	return bottom
}

func abs(n int) int { return max(n, -n) }
