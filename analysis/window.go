package analysis

import (
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// windowSize bounds the text that is normalised at once, and so all buffers.
const windowSize = 4096

// windowLength returns the length of a prefix of text that can be scanned
// without the rest, or 0 if text starts with a word that outruns a window.
func windowLength(text []byte) int {
	if len(text) <= windowSize {
		return len(text)
	}
	for n := windowSize; n > 0; n-- {
		if isSeparator(text[n-1]) {
			return n
		}
	}
	// Failing a space, cut where no token is lost; failing that, inside a
	// compound, which is too long to be kept whole anyway.
	clean, inside := 0, 0
	for at := 0; at < windowSize; {
		r, size := utf8.DecodeRune(text[at:])
		switch {
		case startsCharacter(r, text[at:]):
			clean = at
		case continuesWord(r):
		case r >= utf8.RuneSelf && !mayJoin(r):
			clean = at + size
		default:
			inside = at + size
		}
		at += size
	}
	if clean > 0 {
		return clean
	}
	return inside
}

// letterRunLength returns the length of the word that starts text.
func letterRunLength(text []byte) int {
	_, at := utf8.DecodeRune(text)
	for at < len(text) {
		r, size := utf8.DecodeRune(text[at:])
		if !continuesWord(r) || startsCharacter(r, text[at:]) {
			break
		}
		at += size
	}
	return at
}

// stretchLength returns the length of text up to its first ASCII separator.
func stretchLength(text []byte) int {
	for i, c := range text {
		if isSeparator(c) {
			return i
		}
	}
	return len(text)
}

// startsCharacter reports whether r, the first rune of text, begins a Character
// whatever precedes it.
func startsCharacter(r rune, text []byte) bool {
	if !isUnspaced(r) {
		return false
	}
	p := norm.NFKC.Properties(text)
	first, _ := utf8.DecodeRune(p.Decomposition())
	return p.BoundaryBefore() && !unicode.IsMark(first)
}

func continuesWord(r rune) bool { return isWordRune(r) || isInvisible(r) }

// mayJoin reports whether r, which is not ASCII, can stand inside a token.
func mayJoin(r rune) bool {
	return plainPunctuation(r) != r || r == '·' || r == '．' || r == '＿' || r == '＋' || isFlagHalf(r)
}
