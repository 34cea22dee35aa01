package analysis

import (
	"unicode"
	"unicode/utf8"
)

func isLetterByte(c byte) bool { return (c|0x20)-'a' < 26 }
func isDigitByte(c byte) bool  { return c-'0' < 10 }
func isAlnumByte(c byte) bool  { return isLetterByte(c) || isDigitByte(c) }

// isJoiner reports whether c is punctuation that can stand inside a token.
func isJoiner(c byte) bool {
	const joiners uint64 = 1<<'"' | 1<<'#' | 1<<'\'' | 1<<'+' | 1<<',' | 1<<'.' | 1<<':' | 1<<';'
	return joiners>>c&1 != 0 || c == '_'
}

// isSeparator reports whether c is an ASCII byte that no token reaches across.
func isSeparator(c byte) bool {
	return c < utf8.RuneSelf && !isAlnumByte(c) && !isJoiner(c)
}

// isPlainASCII reports whether form has only ASCII letters and digits.
func isPlainASCII(form string) bool {
	for i := range len(form) {
		if !isAlnumByte(form[i]) {
			return false
		}
	}
	return true
}

// startsWord reports whether r is a letter or a digit of any script.
func startsWord(r rune) bool {
	if r < utf8.RuneSelf {
		return isAlnumByte(byte(r))
	}
	return isSimpleLetter(r) || unicode.IsLetter(r) || unicode.IsNumber(r)
}

// isSimpleLetter reports whether r is one of the commonest letters of the Latin,
// Greek, Cyrillic and Arabic scripts, which need no table to be known.
func isSimpleLetter(r rune) bool {
	return 'a' <= r && r <= 'z' || 0xDF <= r && r <= 0x24F && r != '÷' || 'ά' <= r && r <= 'ώ' ||
		0x400 <= r && r <= 0x481 || 0x621 <= r && r <= 0x64A
}

func isWordRune(r rune) bool { return startsWord(r) || isMark(r) }

func isMark(r rune) bool { return r >= 0x300 && unicode.IsMark(r) }

// isUnspaced reports whether r is a letter of a script that is indexed by
// characters. Korean is one: it has spaces, but glues particles to its words.
func isUnspaced(r rune) bool {
	switch {
	case r < 0x0E00:
		return false
	case 'ぁ' <= r && r <= 'ゖ', 'ァ' <= r && r <= 'ヺ', 0x4E00 <= r && r <= 0x9FFF, 0xAC00 <= r && r <= 0xD7A3, r == 'ー', r == 'ｰ', r == '〆':
		return true
	}
	return unicode.In(r, unicode.Hiragana, unicode.Katakana, unicode.Thai, unicode.Han, unicode.Hangul,
		unicode.Lao, unicode.Khmer, unicode.Myanmar, unicode.Bopomofo, unicode.Yi,
		unicode.Tai_Le, unicode.New_Tai_Lue, unicode.Tai_Tham, unicode.Tai_Viet) &&
		unicode.In(r, unicode.L, unicode.Nl)
}

// isInvisible reports whether r changes how a word looks but not what it is:
// soft hyphens, zero-width and direction marks, variation selectors, the
// Arabic stretching stroke, and an emoji's skin tone or keycap.
func isInvisible(r rune) bool {
	switch {
	case r < 0x034F:
		return r == 0xAD
	case r == 0x034F, r == 0x0640, r == 0x20E3, 0x1F3FB <= r && r <= 0x1F3FF:
		return true
	case r < 0x0600, 0x3000 <= r && r < 0xFE00:
		return false
	}
	return unicode.In(r, unicode.Cf, unicode.Variation_Selector)
}

// isEmoji reports whether r is in one of the blocks of pictographs.
func isEmoji(r rune) bool {
	return 0x1F300 <= r && r <= 0x1FAFF && (r < 0x1F700 || r >= 0x1F7E0) ||
		(0x2600 <= r && r <= 0x27BF || 0x23E9 <= r && r <= 0x23FA) && unicode.Is(unicode.So, r) ||
		r == '⭐' || r == '⭕' || r == '⌚' || r == '⌛'
}

// isFlagHalf reports whether r is a regional indicator. Two make a flag.
func isFlagHalf(r rune) bool { return 0x1F1E6 <= r && r <= 0x1F1FF }

func isHebrew(r rune) bool { return 0x0591 <= r && r <= 0x05F2 }

// plainPunctuation returns the ASCII character that people type for r, or r.
func plainPunctuation(r rune) rune {
	switch r {
	case '’', '‘', '‛', 'ʼ', 'ʻ', '´', '′', '＇', '׳':
		return '\''
	case '״':
		return '"'
	case '♯':
		return '#'
	}
	return r
}
