package analysis

import (
	"strings"
	"unicode"

	"github.com/blevesearch/snowballstem"
	"github.com/blevesearch/snowballstem/german"
	"github.com/blevesearch/snowballstem/romanian"
	"github.com/kljensen/snowball/french"
)

// Stem returns the key that form shares with its inflections: its Snowball stem,
// folded. A number, a compound or a Character gives its folded word. The result
// is empty only if form is.
func (a *Analyzer) Stem(form string) string {
	if base, ok := strings.CutSuffix(form, "'s"); ok && a.possessives && base != "" {
		form = base
	}
	if a.stem == nil || !isStemmable(form) {
		return a.Fold(form)
	}
	if stem := a.stem(a.restoreAccents(withoutOptionalMarks(form))); stem != "" {
		return a.Fold(stem)
	}
	return a.Fold(form)
}

// isStemmable reports whether form is one word of a spaced script.
func isStemmable(form string) bool {
	for i, r := range form {
		if !isWordRune(r) || isUnspaced(r) || i == 0 && !unicode.IsLetter(r) {
			return false
		}
	}
	return form != ""
}

// withoutOptionalMarks drops the marks that no letter has absorbed, such as
// Russian stress, and writes ё as е. Both would hide an ending from a stemmer.
func withoutOptionalMarks(form string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case isOptionalMark(r):
			return -1
		case r == 'ё':
			return 'е'
		}
		return r
	}, form)
}

// restoreAccents puts back the accents of an ending that was typed without them,
// since a stemmer knows -ación but not -acion.
func (l *language) restoreAccents(form string) string {
	for _, ending := range l.accentedEndings {
		if base, ok := strings.CutSuffix(form, ending.typed); ok && len(base) > 1 {
			return base + ending.written
		}
	}
	return form
}

// An ending is a suffix as it is typed without accents, and as it is written.
type ending struct{ typed, written string }

func endings(written string) []ending {
	var list []ending
	for e := range strings.FieldsSeq(written) {
		list = append(list, ending{foldLetters(e), e})
	}
	return list
}

// handWritten adapts a stemmer of kljensen/snowball, whose flag would leave stop
// words unstemmed if false.
func handWritten(stem func(string, bool) string) func(string) string {
	return func(word string) string { return stem(word, true) }
}

// generated adapts a stemmer of blevesearch/snowballstem. An Env cannot be
// shared between goroutines, so each call makes its own.
func generated(stem func(*snowballstem.Env) bool) func(string) string {
	return func(word string) string {
		env := snowballstem.NewEnv(word)
		stem(env)
		return env.Current()
	}
}

func stemFrench(word string) string {
	if word == "voudrion" { // the library logs this word, and leaves it as it is
		return word
	}
	return french.Stem(word, true)
}

// stemGerman reads ae, oe and ue as the umlauts that they stand for on other
// keyboards, except in the likes of Quelle, Bauer and neue.
func stemGerman(word string) string {
	plain := make([]byte, 0, len(word))
	for i := range len(word) {
		umlaut := word[i] == 'e' && i > 0 && strings.IndexByte("aou", word[i-1]) >= 0 &&
			(word[i-1] != 'u' || i < 2 || strings.IndexByte("qae", word[i-2]) < 0)
		if !umlaut {
			plain = append(plain, word[i])
		}
	}
	return generated(german.Stem)(string(plain))
}

// stemRomanian writes ș and ț with the cedillas that the stemmer expects.
func stemRomanian(word string) string {
	return generated(romanian.Stem)(strings.ReplaceAll(strings.ReplaceAll(word, "ș", "ş"), "ț", "ţ"))
}
