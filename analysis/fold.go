package analysis

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Fold returns form as someone would type it in a hurry: without the accents
// that its script lets one leave out, and without apostrophes, the points of an
// acronym or the separators of thousands. The result is empty only if form is.
// When nothing changes, it is form itself and nothing is allocated.
func (a *Analyzer) Fold(form string) string {
	if isPlainASCII(form) {
		return form
	}
	word := foldLetters(form)
	if word == "" {
		return form
	}
	if isAcronym(word) {
		return strings.ReplaceAll(word, ".", "")
	}
	return a.foldNumber(word)
}

// isAcronym reports whether word is single letters with points between them,
// and perhaps the s of a plural or possessive.
func isAcronym(word string) bool {
	letters := 0
	for {
		r, size := utf8.DecodeRuneInString(word)
		if !unicode.IsLetter(r) {
			return false
		}
		letters++
		rest, more := strings.CutPrefix(word[size:], ".")
		if !more {
			return letters > 1 && rest == "" || letters > 2 && rest == "s"
		}
		word = rest
	}
}

// foldLetters folds each rune of form, copying only once one has changed.
func foldLetters(form string) string {
	var folded []byte
	var scratch [16]byte
	for at := 0; at < len(form); {
		r, size := utf8.DecodeRuneInString(form[at:])
		piece := appendFolded(scratch[:0], r, form[at:])
		if folded == nil && string(piece) != form[at:at+size] {
			folded = append(make([]byte, 0, len(form)), form[:at]...)
		}
		if folded != nil {
			folded = append(folded, piece...)
		}
		at += size
	}
	if folded == nil {
		return form
	}
	return string(folded)
}

// appendFolded appends what stands for r, the first rune of text, in a folded word.
func appendFolded(dst []byte, r rune, text string) []byte {
	switch {
	case r == '\'' || r == '"' || r == '·' || isOptionalMark(r):
		return dst
	case r < utf8.RuneSelf:
		return append(dst, byte(r))
	case unicode.IsDigit(r):
		return append(dst, '0'+digitValue(r))
	case unicode.In(r, unicode.Latin, unicode.Greek):
		if parts := norm.NFD.PropertiesString(text).Decomposition(); parts != nil {
			r, _ = utf8.DecodeRune(parts)
		}
	}
	if plain := plainLetter(r); plain != "" {
		return append(dst, plain...)
	}
	return utf8.AppendRune(dst, r)
}

// isOptionalMark reports whether r is a mark that writers may leave out: an
// accent or stress mark, or a Hebrew or Arabic point. The vowel signs of Indic
// scripts and Thai and the voicing marks of kana make other words, and stay.
func isOptionalMark(r rune) bool {
	return isMark(r) && (r <= 0x06FF || 0x08D3 <= r && r <= 0x08FF || 0x1AB0 <= r && r <= 0x1AFF ||
		0x1DC0 <= r && r <= 0x1DFF || 0xFE20 <= r && r <= 0xFE2F)
}

// digitValue relies on Unicode keeping each script's digits in a row, from 0.
func digitValue(r rune) byte {
	zero := r
	for unicode.IsDigit(zero - 1) {
		zero--
	}
	return byte((r - zero) % 10)
}

// plainLetter returns the usual stand-in for a letter that dropping marks does
// not reach, or "". Cyrillic й and ї are letters in their own right, and stay.
func plainLetter(r rune) string {
	switch r {
	case 'ß':
		return "ss"
	case 'æ':
		return "ae"
	case 'œ':
		return "oe"
	case 'þ':
		return "th"
	case 'ø':
		return "o"
	case 'ł':
		return "l"
	case 'đ', 'ð', 'ɗ':
		return "d"
	case 'ı':
		return "i"
	case 'ħ':
		return "h"
	case 'ŧ':
		return "t"
	case 'ŋ':
		return "n"
	case 'ə':
		return "e"
	case 'ɓ':
		return "b"
	case 'ƙ':
		return "k"
	case 'ς':
		return "σ"
	case 'ё', 'ѐ':
		return "е"
	case 'ѝ':
		return "и"
	case 'أ', 'إ', 'آ', 'ٱ':
		return "ا"
	case 'ى', 'ی':
		return "ي"
	case 'ة':
		return "ه"
	case 'ک':
		return "ك"
	}
	return ""
}
