package analysis

import (
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// normalize fills buf with text in NFKC and lower case, and origins with where
// each byte came from. It runs before words are found, so that full-width and
// decomposed text is split exactly as its ordinary twin is.
func (s *scanner) normalize(text []byte) {
	s.buf, s.origins = s.buf[:0], s.origins[:0]
	for at := 0; at < len(text); {
		r, size := utf8.DecodeRune(text[at:])
		end := at + size
		switch {
		case isInvisible(r):
		case r == utf8.RuneError, isSeparator(text[at]):
			s.buf = append(s.buf, ' ')
		case plainPunctuation(r) != r:
			s.buf = append(s.buf, byte(plainPunctuation(r)))
		default:
			end = s.readCluster(text, at, end)
			s.appendCluster(r, text[end:])
		}
		for len(s.origins) < len(s.buf) {
			s.origins = append(s.origins, origin{uint16(at), uint16(end)})
		}
		at = end
	}
}

// readCluster fills cluster with the rune text[start:end] and the visible runes
// that combine with it, and returns where they end.
func (s *scanner) readCluster(text []byte, start, end int) int {
	s.cluster = append(s.cluster[:0], text[start:end]...)
	for end < len(text) && text[end] >= firstCombiningByte {
		r, size := utf8.DecodeRune(text[end:])
		switch {
		case isInvisible(r):
		case r == utf8.RuneError, isSimple(r), norm.NFKC.Properties(text[end:]).BoundaryBefore():
			return end
		default:
			s.cluster = append(s.cluster, text[end:end+size]...)
		}
		end += size
	}
	return end
}

// firstCombiningByte leads U+0300, below which nothing combines.
const firstCombiningByte = 0xCC

// isSimple reports whether r is in one of the commonest ranges that NFKC leaves
// alone and that combine with nothing before them.
func isSimple(r rune) bool {
	return r < 0xA0 || 0xC0 <= r && r <= 0x131 || 0x400 <= r && r <= 0x481 ||
		'ぁ' <= r && r <= 'ゖ' || 'ァ' <= r && r <= 'ヺ' || 0x4E00 <= r && r <= 0x9FFF || 0xAC00 <= r && r <= 0xD7A3
}

// appendCluster appends the normal form of cluster, which starts with base and
// is followed by rest.
func (s *scanner) appendCluster(base rune, rest []byte) {
	alone := len(s.cluster) == utf8.RuneLen(base)
	if alone && (isSimple(base) || norm.NFKC.QuickSpan(s.cluster) == len(s.cluster)) {
		s.buf = utf8.AppendRune(s.buf, s.lower(base, rest))
		return
	}
	s.composed = s.appendNFKC(s.composed[:0], s.cluster)
	s.cluster = s.cluster[:0]
	for _, r := range string(s.composed) {
		if !isInvisible(r) {
			s.cluster = utf8.AppendRune(s.cluster, s.lower(plainPunctuation(r), rest))
		}
	}
	// Without spaces, Java™ would be javatm and 3½ would start with 31.
	apart := isSpeltOut(base) && len(s.cluster) > 0 && s.cluster[0] < utf8.RuneSelf
	if apart {
		s.buf = append(s.buf, ' ')
	}
	// A small letter may compose with a mark that its capital does not.
	s.buf = s.appendNFKC(s.buf, s.cluster)
	if apart {
		s.buf = append(s.buf, ' ')
	}
}

// appendNFKC is norm.NFKC.Append without its allocation, and with no regard to
// what dst ends in.
func (s *scanner) appendNFKC(dst, src []byte) []byte {
	s.nfkc.Init(norm.NFKC, src)
	for !s.nfkc.Done() {
		dst = append(dst, s.nfkc.Next()...)
	}
	return dst
}

// isSpeltOut reports whether r is a sign, a fraction or a circled number, which
// NFKC may turn into letters and digits that are not part of the word beside it.
func isSpeltOut(r rune) bool {
	return unicode.IsSymbol(r) || '¼' <= r && r <= '¾' || '⅐' <= r && r <= '⅟' || '①' <= r && r <= '⓿'
}

// lower returns the lower case of r, which follows buf and is followed by rest.
func (s *scanner) lower(r rune, rest []byte) rune {
	switch {
	case r == 'I' && s.dotlessI:
		return 'ı'
	case r == 'Σ':
		before, _ := utf8.DecodeLastRune(s.buf)
		after, _ := utf8.DecodeRune(rest)
		if unicode.IsLetter(before) && !continuesWord(after) {
			return 'ς'
		}
	}
	return unicode.ToLower(r)
}
