package interpret

import (
	"context"
	"regexp"
	"strings"
	"sync"

	"github.com/nearword/nearword/query/internal/plan"
)

// notBetweenWords matches NOT with the word after it, and any word before it.
var notBetweenWords = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?:([\pL\pN]+)[,:]?\s+|^|[\s(])(NOT)\s+([\pL\pN]+)`)
})

// literalNots returns the offsets at which NOT is a word and not an operator, as in
// "404 NOT FOUND". That is so where some document has the words in a row. The word
// before NOT must be in that row too, unless the word after it is in capitals.
func (in *Interpreter) literalNots(ctx context.Context, text string) (offsets []int, err error) {
	if !strings.Contains(text, "NOT") {
		return nil, nil
	}
	const most = 16 // more are a boolean query, and each costs a look-up
	sites := notBetweenWords().FindAllStringSubmatchIndex(text, most)
	lookups, found := in.newLookups(), make([][]plan.Term, len(sites))
	for i, site := range sites {
		start, after := site[4], text[site[6]:site[7]]
		if site[2] >= 0 && (after != strings.ToUpper(after) || after == strings.ToLower(after)) {
			start = site[2]
		}
		lookups.askPhrase(&found[i], ruleWords(in.profile.Analyzer, text[start:site[7]]), 0)
	}
	if err := lookups.run(ctx); err != nil {
		return nil, err
	}
	for i, site := range sites {
		if len(found[i]) > 0 {
			offsets = append(offsets, site[4])
		}
	}
	return offsets, nil
}
