// Package english supplies English words and real misspellings of them.
package english

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/nearword/nearword/bench/internal/debian"
)

// Words returns the words of Debian's wamerican-insane, in lower case, sorted
// and distinct. It keeps to ASCII, so that peers that count bytes agree.
func Words(ctx context.Context, cache string) ([]string, error) {
	text, err := packageFile(ctx, cache, "wamerican-insane", "usr/share/dict/american-english-insane")
	words := slices.DeleteFunc(strings.Fields(text), func(word string) bool {
		return strings.ContainsFunc(word, func(r rune) bool { return r > unicode.MaxASCII })
	})
	for i, word := range words {
		words[i] = strings.ToLower(word)
	}
	slices.Sort(words)
	return slices.Compact(words), err
}

// A Misspelling is what someone typed and what they meant.
type Misspelling struct{ Wrong, Right string }

// Misspellings returns those of codespell's that have one correction and only
// the letters a to z.
func Misspellings(ctx context.Context, cache string) ([]Misspelling, error) {
	text, err := packageFile(ctx, cache, "codespell", "usr/lib/python3/dist-packages/codespell_lib/data/dictionary.txt")
	var pairs []Misspelling
	for line := range strings.Lines(text) {
		wrong, right, ok := strings.Cut(strings.TrimSpace(line), "->")
		if ok && !strings.ContainsFunc(wrong+right, func(r rune) bool { return r < 'a' || r > 'z' }) {
			pairs = append(pairs, Misspelling{wrong, right})
		}
	}
	return pairs, err
}

func packageFile(ctx context.Context, cache, name, path string) (string, error) {
	dir, err := debian.Unpack(ctx, cache, name)
	if err != nil {
		return "", err
	}
	text, err := os.ReadFile(filepath.Join(dir, path))
	return string(text), err
}
