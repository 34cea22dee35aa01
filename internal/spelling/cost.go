// Package spelling judges how likely it is that someone typed one word and
// meant another, and chooses corrections and completions by it.
package spelling

import (
	"math"
	"strings"
)

// What each slip costs, in hundredths so that equal sums compare equal. The
// rarer the slip, the dearer. Those for a to z are fitted to codespell's list of
// English misspellings, and rounded.
const (
	costUndoubled   = 30 // a double letter written once
	costAccent      = 30 // an accent missing, added or wrong
	costDoubled     = 50
	costSwapped     = 50
	costOmitted     = 50
	costExtraVowel  = 70
	costSoundAlike  = 70 // a vowel for a vowel, or s for c and the like
	costNextKey     = 90
	costExtra       = 90
	costReplaced    = 110
	costNoSpace     = 90 // two words run together
	costFirstLetter = 30 // on top, since people seldom get it wrong

	costScale = 100
)

// usualLength is the number of characters that fit in buffers on the stack.
const usualLength = 24

// Cost returns the cost of the cheapest slips that make typed out of meant,
// about 1 for an arbitrary edit. Both are in lower case.
func Cost(typed, meant string) float64 {
	if typed == meant {
		return 0
	}
	whole, _ := align(typed, meant)
	return float64(whole) / costScale
}

// PrefixCost returns the least Cost over the prefixes of word.
func PrefixCost(typed, word string) float64 {
	if strings.HasPrefix(word, typed) {
		return 0
	}
	_, prefix := align(typed, word)
	return float64(prefix) / costScale
}

// Mass returns the odds, up to a common factor, that a word which occurs count
// times was meant by a spelling of the given cost.
func Mass(cost, count float64) float64 { return math.Exp(-5*cost) * math.Sqrt(count) }

// A column is a typed letter and its cells in the latest rows of the edit table.
type column struct {
	letter
	extra       int32 // the cost of this letter's being one too many
	cell, above int32
}

// align fills the weighted edit table, a row for each character of meant. It
// returns the cost for all of meant, and the least for a prefix.
func align(typed, meant string) (whole, prefix int32) {
	columns := append(make([]column, 0, usualLength+1), column{letter: letter{char: -1}})
	for _, c := range typed {
		left, col := columns[len(columns)-1], column{letter: letterOf(c), extra: costExtra}
		if c == left.char {
			col.extra = costDoubled
		} else if col.vowel {
			col.extra = costExtraVowel
		}
		col.cell = left.cell + col.extra
		columns = append(columns, col)
	}
	whole = columns[len(columns)-1].cell
	prefix = whole
	previous, surcharge := rune(-2), int32(0)
	for i, c := range meant {
		m := letterOf(c)
		if i == 0 && typed != "" && columns[1].base != m.base {
			surcharge = costFirstLetter
		}
		whole = fillRow(columns, m, previous) + surcharge
		prefix, previous = min(prefix, whole), c
	}
	return whole, prefix
}

// fillRow adds the row of the meant letter m, and returns its last cell.
func fillRow(columns []column, m letter, previous rune) int32 {
	omitted := int32(costOmitted)
	if m.char == previous {
		omitted = costUndoubled
	}
	alike, near := sounds.of(m.base), keys.of(m.base)
	// The cells two rows up, two columns and one column to the left.
	beforeSwap, next := int32(0), columns[0].above
	columns[0].above = columns[0].cell
	columns[0].cell += omitted
	for j := 1; j < len(columns); j++ {
		left, t := &columns[j-1], &columns[j]
		cell := min(t.cell+omitted, left.cell+t.extra, left.above+replacement(t.letter, m, alike, near))
		if t.char == previous && left.char == m.char {
			cell = min(cell, beforeSwap+costSwapped)
		}
		beforeSwap, next = next, t.above
		t.above, t.cell = t.cell, cell
	}
	return columns[len(columns)-1].cell
}

func replacement(typed, meant letter, alike, near alphabetSet) int32 {
	switch {
	case typed.char == meant.char:
		return 0
	case typed.base == meant.base:
		return costAccent
	case typed.vowel && meant.vowel, alike.has(typed.base):
		return costSoundAlike
	case near.has(typed.base):
		return costNextKey
	}
	return costReplaced
}
