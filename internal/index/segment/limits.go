package segment

import (
	"fmt"

	"github.com/nearword/nearword/analysis"
	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/internal/index/intern"
)

// A document is indexed whole, so the memory budget cannot split it. Its size says
// little about the memory that it takes: a book of 30 MB takes less than 10 MB of
// serial numbers do. These limits count what does take memory. They depend neither
// on the budget nor on the language, so every machine refuses the same documents.
const (
	// LargeDocument is the size in bytes above which a document is counted. A
	// smaller one fits the default budget whatever it holds.
	LargeDocument = 2 << 20

	maxValues        = 1_000_000
	maxWords         = 20_000_000
	maxDistinctWords = 1_000_000
	maxDistinctBytes = 16 << 20
)

// CheckLimits refuses an object that would take too much memory to index. It stops
// counting at the first limit that is passed. The object has passed document.Clean.
func CheckLimits(object []byte) error {
	if len(object) <= LargeDocument {
		return nil
	}
	analyzer, err := analysis.New("none")
	if err != nil {
		return err
	}
	var (
		walker document.Walker
		c      = census{analyzer: analyzer}
	)
	walker.Walk(object, func(_ []byte, value document.Value) {
		if err == nil {
			err = c.add(value)
		}
	})
	return err
}

// A census counts what one document holds.
type census struct {
	analyzer      *analysis.Analyzer
	values, words int
	distinct      intern.Table
	text          []byte
}

func (c *census) add(value document.Value) error {
	if c.values++; c.values > maxValues {
		return tooMany(maxValues, "values, counting each item of an array")
	}
	if kind := value.Kind(); kind != document.String && kind != document.Number {
		return nil
	}
	for token := range c.analyzer.Tokens(value.Text(&c.text)) {
		c.words++
		c.distinct.Add(token.Form)
		switch {
		case c.words > maxWords:
			return tooMany(maxWords, "words")
		case c.distinct.Len() > maxDistinctWords:
			return tooMany(maxDistinctWords, "distinct words")
		case c.distinct.Bytes() > maxDistinctBytes:
			return tooMany(maxDistinctBytes>>20, "MiB of distinct words")
		}
	}
	return nil
}

func tooMany(limit int, what string) error {
	return fmt.Errorf("the document has more than the limit of %d %s; split it into smaller documents", limit, what)
}
