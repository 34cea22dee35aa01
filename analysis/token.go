package analysis

import (
	"iter"
	"unicode/utf8"
)

// maxWord is the length in bytes past which a form is skipped.
const maxWord = 255

// A Kind says how a token relates to the positions that it covers. A position
// holds one Word or Character. A Whole or Bigram is an extra token, which comes
// just before the token of its first position.
type Kind uint8

// The kinds of token.
const (
	Word      Kind = iota // a plain word, a number, an emoji, or a part of a compound
	Whole                 // a compound such as os.path, l'homme or __init__
	Character             // one unit of a script whose words are not set apart by spaces
	Bigram                // two adjacent Characters
)

// A Token is one thing to search for, and its place in a text.
type Token struct {
	// Form is the word as written, but in NFKC and lower case, with plain
	// apostrophes and without invisible characters. It has 1 to 255 bytes, and
	// is valid until the next token.
	Form []byte

	// Position counts from 0 and never decreases. A word that is too long
	// leaves its position empty.
	Position int

	// Span is the number of positions covered: the parts of a Whole, 2 for a
	// Bigram, and otherwise 1.
	Span int

	// Start and End are byte offsets into the original text. Tokens that come
	// from one character, as 1 and 2 do from ½, share its offsets.
	Start, End int

	Kind Kind
}

// Tokens returns the tokens of text in order, without allocating for them.
// Bytes that are not UTF-8 part words as a space does.
func (a *Analyzer) Tokens(text []byte) iter.Seq[Token] {
	return func(yield func(Token) bool) {
		s, _ := a.scanners.Get().(*scanner)
		if s == nil {
			s = &scanner{language: &a.language}
		}
		s.scan(text, yield)
		a.scanners.Put(s)
	}
}

// Span returns the [Token.Span] of the tokens that have this form, so that an
// index need not store it.
func (a *Analyzer) Span(form string) int {
	if isPlainASCII(form) {
		return 1
	}
	word := []byte(form)
	if r, _ := utf8.DecodeRune(word); isUnspaced(r) && characterEnd(word, 0) < len(word) {
		return 2
	}
	return max(1, a.countParts(word))
}
