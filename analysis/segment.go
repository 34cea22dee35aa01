package analysis

import (
	"strings"
	"unicode/utf8"

	"github.com/blevesearch/segment"
)

// scanNormalized emits the tokens of buf. Characters and emoji are taken out
// here, since the segmenter types most of them as punctuation; it gets the rest.
func (s *scanner) scanNormalized() {
	spaced := 0 // where the text for the segmenter starts
	for at := 0; at < len(s.buf); {
		r, size := utf8.DecodeRune(s.buf[at:])
		end := at + size
		switch {
		case isUnspaced(r):
			s.scanSpaced(spaced, at)
			end = characterEnd(s.buf, at)
			s.character(at, end)
			spaced = end
		case isEmoji(r) || isFlagHalf(r):
			s.scanSpaced(spaced, at)
			s.releaseCharacter()
			if next, size := utf8.DecodeRune(s.buf[end:]); isFlagHalf(r) && isFlagHalf(next) {
				end += size
			}
			s.emitWord(at, end)
			spaced = end
		}
		at = end
	}
	s.scanSpaced(spaced, len(s.buf))
}

// scanSpaced emits the words of buf[from:to], as Unicode's annex 29 finds them.
func (s *scanner) scanSpaced(from, to int) {
	if from == to {
		return
	}
	s.releaseCharacter()
	if !s.libraryOnly && s.scanLoneWord(from, to) {
		return
	}
	// The segmenter fails only on invalid UTF-8, which normalize has removed.
	s.segments, s.types, _, _ = segment.SegmentWordsDirect(s.buf[from:to], s.segments[:0], s.types[:0])
	start, at := from, from // buf[start:at] is the word so far
	for i, seg := range s.segments {
		// Its tables are Unicode 8's, so a newer letter or mark comes alone
		// and typed as punctuation. Adjacent pieces of words are glued back.
		r, _ := utf8.DecodeRune(seg)
		if s.types[i] == segment.None && !startsWord(r) && (start == at || !isMark(r)) {
			s.word(start, at)
			start = at + len(seg)
		}
		at += len(seg)
	}
	s.word(start, at)
}

// scanLoneWord spares the segmenter the commonest stretch: letters, and at most
// one mark of punctuation after them. It reports whether buf[from:to] is that.
func (s *scanner) scanLoneWord(from, to int) bool {
	end := from
	for end < to {
		r, size := utf8.DecodeRune(s.buf[end:to])
		if !isSimpleLetter(r) {
			if end+size < to || !strings.ContainsRune(",.:;，。、", r) {
				return false
			}
			break
		}
		end += size
	}
	if end > from {
		s.emitWord(from, end)
	}
	return true
}
