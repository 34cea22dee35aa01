// Package typo makes the slips that people make in typing a word.
package typo

import (
	"math/rand/v2"
	"slices"
	"strings"
	"unicode"
)

// An Edit changes a word in lower case, at a random place. Where the change
// cannot be made it returns the word as it was.
type Edit func(word []rune, random *rand.Rand) []rune

// Apply returns word after one of the edits, in its own letter case, or word
// itself if none of them can change it.
func Apply(word string, edits []Edit, random *rand.Rand) string {
	const tries = 200 // ample, as a word that can be changed has few places that cannot
	lower := []rune(strings.ToLower(word))
	for i := 0; i < tries && len(edits) > 0; i++ {
		if wrong := pick(edits, random)(slices.Clone(lower), random); !slices.Equal(wrong, lower) {
			return InCaseOf(word, string(wrong))
		}
	}
	return word
}

// InCaseOf returns wrong in capitals, or with a first capital, if right is so.
func InCaseOf(right, wrong string) string {
	if right != strings.ToLower(right) && right == strings.ToUpper(right) {
		return strings.ToUpper(wrong)
	}
	runes := []rune(wrong)
	if unicode.IsUpper([]rune(right)[0]) {
		runes[0] = unicode.ToUpper(runes[0])
	}
	return string(runes)
}

// Insert adds a letter.
func Insert(word []rune, random *rand.Rand) []rune {
	return slices.Insert(word, random.IntN(len(word)+1), letter(word, random))
}

// Delete drops a letter, but not the only one.
func Delete(word []rune, random *rand.Rand) []rune {
	if len(word) < 2 {
		return word
	}
	i := random.IntN(len(word))
	return slices.Delete(word, i, i+1)
}

// Substitute replaces a letter with any other.
func Substitute(word []rune, random *rand.Rand) []rune {
	word[random.IntN(len(word))] = letter(word, random)
	return word
}

// Swap exchanges two neighbouring letters.
func Swap(word []rune, random *rand.Rand) []rune {
	if i := random.IntN(len(word)); i > 0 {
		word[i-1], word[i] = word[i], word[i-1]
	}
	return word
}

// Keyboard replaces a letter with one whose key touches it on a QWERTY keyboard.
func Keyboard(word []rune, random *rand.Rand) []rune {
	i := random.IntN(len(word))
	if keys := neighbours(word[i]); len(keys) > 0 {
		word[i] = pick(keys, random)
	}
	return word
}

// Double types a letter twice.
func Double(word []rune, random *rand.Rand) []rune {
	i := random.IntN(len(word))
	return slices.Insert(word, i, word[i])
}

// Split adds a space, with at least two letters either side.
func Split(word []rune, random *rand.Rand) []rune {
	if len(word) < 4 {
		return word
	}
	return slices.Insert(word, 2+random.IntN(len(word)-3), ' ')
}

// letter returns one of a to z or, to keep a word in its own script, one of its own.
func letter(word []rune, random *rand.Rand) rune {
	if slices.Max(word) > unicode.MaxASCII {
		return pick(word, random)
	}
	return 'a' + random.Int32N(26)
}

func neighbours(key rune) []rune {
	rows := []string{"qwertyuiop", "asdfghjkl", "zxcvbnm"}
	y := slices.IndexFunc(rows, func(row string) bool { return strings.ContainsRune(row, key) })
	if y < 0 {
		return nil
	}
	x := strings.IndexRune(rows[y], key)
	var keys []rune
	// Each row lies a little to the right of the one above.
	for _, at := range [][2]int{{y, x - 1}, {y, x + 1}, {y - 1, x}, {y - 1, x + 1}, {y + 1, x - 1}, {y + 1, x}} {
		if y, x := at[0], at[1]; y >= 0 && y < len(rows) && x >= 0 && x < len(rows[y]) {
			keys = append(keys, rune(rows[y][x]))
		}
	}
	return keys
}

func pick[T any](from []T, random *rand.Rand) T { return from[random.IntN(len(from))] }
