// Command scowl makes the English word list from Debian's package scowl:
//
//	apt-get download scowl && dpkg -x scowl_*.deb /tmp/scowl
//	go run ./internal/tools/scowl /tmp/scowl/usr/share/dict/scowl > words.bloom
//	mv words.bloom internal/english/
package main

import (
	"errors"
	"fmt"
	"io/fs"
	"log"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/nearword/nearword/analysis"
	"github.com/nearword/nearword/internal/english"
)

// SCOWL's sizes run from 10, the commonest words, to 95. Those above 50 have many
// words that are more often a typo of another.
var (
	sizes     = []int{10, 20, 35, 40, 50}
	spellings = []string{"english", "american", "british", "british_z", "variant_1"}
	kinds     = []string{"words", "upper", "proper-names", "contractions"}
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 {
		log.Fatal("usage: scowl FOLDER > words.bloom")
	}
	keys, err := readKeys(os.Args[1])
	if err == nil {
		_, err = os.Stdout.Write(english.NewFilter(keys))
	}
	if err != nil {
		log.Fatal("scowl: ", err)
	}
}

func readKeys(folder string) ([]string, error) {
	analyzer, err := analysis.New("en")
	if err != nil {
		return nil, err
	}
	keys := map[string]bool{}
	for _, name := range listNames() {
		list, err := os.ReadFile(filepath.Join(folder, name))
		if err != nil && !errors.Is(err, fs.ErrNotExist) { // not every kind has every size
			return nil, err
		}
		for word := range strings.FieldsSeq(string(list)) {
			switch lower := strings.ToLower(word); {
			case strings.HasSuffix(word, "'s"):
			case lower == word:
				keys[analyzer.Fold(lower)] = true
			case len(word) > 3: // a shorter name is more often a typo
				keys[english.NameKey(analyzer.Fold(lower))] = true
			}
		}
	}
	if len(keys) == 0 {
		return nil, fmt.Errorf("%s holds none of SCOWL's lists", folder)
	}
	return slices.Collect(maps.Keys(keys)), nil
}

func listNames() (names []string) {
	for _, spelling := range spellings {
		for _, kind := range kinds {
			for _, size := range sizes {
				names = append(names, fmt.Sprintf("%s-%s.%d", spelling, kind, size))
			}
		}
	}
	return names
}
