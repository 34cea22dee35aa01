// Package spelling judges how likely it is that someone typed one word and
// meant another, and chooses corrections by it.
package spelling

import (
	"math"
	"slices"
)

// What each slip costs. A plain edit costs 1, and the commoner ones less.
const (
	costDoubling    = 0.5 // a letter doubled, or a double letter written once
	costSwap        = 0.6
	costOmission    = 0.6
	costSimilar     = 0.8 // a vowel for a vowel, or a key for its neighbour
	costOther       = 1.0
	costFirstLetter = 0.2 // on top, since people seldom get it wrong
)

// usualLength is the number of characters that fit in buffers on the stack.
const usualLength = 32

// Cost returns the cost of the cheapest slips that make typed out of meant.
// Both are in lower case.
func Cost(typed, meant string) float64 { return align(typed, meant, false) }

// PrefixCost returns the least Cost over the prefixes of word.
func PrefixCost(typed, word string) float64 { return align(typed, word, true) }

// Mass returns the odds, up to a common factor, that a word which occurs count
// times was meant by a spelling of the given cost.
func Mass(cost, count float64) float64 { return math.Exp(-5*cost) * math.Sqrt(count) }

// align fills the weighted edit table, a row for each character of meant.
func align(typedWord, meant string, prefix bool) float64 {
	if typedWord == meant || prefix && typedWord == "" {
		return 0
	}
	typed := make([]rune, 0, usualLength)
	for _, c := range typedWord {
		typed = append(typed, c)
	}
	width := len(typed) + 1
	cells := slices.Grow(make([]int32, 0, 4*(usualLength+1)), 4*width)[:4*width]
	extra, older, above, row := cells[:width], cells[width:2*width], cells[2*width:3*width], cells[3*width:]
	for j, c := range typed {
		extra[j] = costOther * scale
		if j > 0 && typed[j-1] == c {
			extra[j] = costDoubling * scale
		}
		row[j+1] = row[j] + extra[j]
	}
	least, previous, first := row[len(typed)], rune(-1), int32(0)
	for i, m := range meant {
		if i == 0 && (len(typed) == 0 || typed[0] != m) {
			first = costFirstLetter * scale
		}
		older, above, row = above, row, older
		omitted := int32(costOmission * scale)
		if m == previous {
			omitted = costDoubling * scale
		}
		similar := similarLetters(m)
		row[0] = above[0] + omitted
		for j, t := range typed {
			cost := above[j]
			if t != m {
				cost += costOther * scale
				if similar>>uint32(t-'a')&1 != 0 {
					cost = above[j] + costSimilar*scale
				}
				if t == previous && j > 0 && typed[j-1] == m {
					cost = min(cost, older[j-1]+costSwap*scale)
				}
			}
			row[j+1] = min(cost, above[j+1]+omitted, row[j]+extra[j])
		}
		least, previous = min(least, row[len(typed)]), m
	}
	if !prefix {
		least = row[len(typed)]
	}
	return float64(least+first) / scale
}

// scale turns costs into whole numbers, so that equal sums compare equal.
const scale = 100

// similarLetters returns the letters easily typed for c, as bits from 'a':
// its neighbours on a QWERTY keyboard and, for a vowel, the other vowels.
func similarLetters(c rune) uint32 {
	if c < 'a' || c > 'z' {
		return 0
	}
	var set uint32
	for _, letter := range []byte(similar[c-'a']) {
		set |= 1 << (letter - 'a')
	}
	return set
}

var similar = [26]string{
	"qwszeiouy", "vghn", "xdfv", "serfcx", "wsdraiouy", "drtgvc", "ftyhbv", "gyujnb", "ujkoaey", "huikmn", "jiolm", "kop", "njk",
	"bhjm", "iklpaeuy", "ol", "wa", "edft", "awedxz", "rfgy", "yhjiaeo", "cfgb", "qase", "zsdc", "tghuaeio", "asx",
}
