// Package english knows which words English has, and which of them are inflections
// of one another. A search uses that to tell a correct word from a typo, even when
// the index lacks the word or has it only once.
//
// The words are those of SCOWL, by Kevin Atkinson and others, up to its size 50 in
// American and British spelling. SCOWL-LICENSE has its licence, and internal/tools/scowl
// makes words.bloom from it.
package english

import _ "embed"

//go:embed words.bloom
var words string

// IsWord reports whether English has a word or a common name. The word is in lower
// case, without accents or apostrophes. About one other string in a thousand passes too.
func IsWord(folded string) bool { return IsOrdinary(folded) || has(words, NameKey(folded)) }

// IsOrdinary is IsWord for the words that are written without a capital.
func IsOrdinary(folded string) bool { return has(words, folded) }

// NameKey returns what the filter holds for a word that is written with a capital.
func NameKey(folded string) string { return "^" + folded }
