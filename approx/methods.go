package approx

import (
	"fmt"
	"strings"
)

// MatcherNames returns the names that [Dictionary.Matcher] knows.
func MatcherNames() []string { return []string{"auto", "scan", "bktree"} }

// Matcher builds the named method over the dictionary's words.
func (d *Dictionary) Matcher(name string, depth int) (Matcher, error) {
	switch name {
	case "auto":
		return d, nil
	case "scan":
		return method{d, func(s *search) {
			for id := range s.letters.count {
				s.verify(id)
			}
		}}, nil
	case "bktree":
		return method{d, func(s *search) {
			if s.prefix {
				s.walkTrie()
			} else {
				s.walkBKTree()
			}
		}}, nil
	}
	return nil, fmt.Errorf("unknown matcher %q; use one of %s", name, strings.Join(MatcherNames(), ", "))
}

type method struct {
	dictionary *Dictionary
	answer     func(*search)
}

func (m method) Match(dst []Match, q Query) ([]Match, error) {
	return m.dictionary.run(dst, q, m.answer)
}
