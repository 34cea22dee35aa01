package nearword_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/internal/tools/golden"
)

// TestGolden pins Suggest and Complete. After a change that is meant, run
//
//	go test . -run Golden -update
//
// and read the diff.
func TestGolden(t *testing.T) {
	const completions = 8
	golden.Run(t, "query/testdata/collection.jsonl", "query/testdata/spelling/suggest.golden", func(index *nearword.Index, verb, text string) ([]string, error) {
		switch verb {
		case "suggest":
			corrected, err := index.Suggest(t.Context(), text)
			return []string{corrected}, err
		case "complete":
			texts, err := index.Complete(t.Context(), text, completions)
			if len(texts) == 0 {
				return nil, err
			}
			return []string{strings.Join(texts, ", ")}, err
		}
		return nil, fmt.Errorf("unknown command %q", verb)
	})
}
