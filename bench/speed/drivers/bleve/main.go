// Command bleve is the speed benchmark's driver for Bleve.
package main

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"runtime/debug"
	"time"

	"github.com/blevesearch/bleve/v2"
	"github.com/blevesearch/bleve/v2/analysis/analyzer/custom"
	"github.com/blevesearch/bleve/v2/analysis/lang/en"
	"github.com/blevesearch/bleve/v2/analysis/token/lowercase"
	"github.com/blevesearch/bleve/v2/analysis/token/porter"
	"github.com/blevesearch/bleve/v2/analysis/tokenizer/unicode"
	"github.com/blevesearch/bleve/v2/index/scorch"
	"github.com/blevesearch/bleve/v2/mapping"
	"github.com/blevesearch/bleve/v2/search/query"

	"github.com/nearword/nearword/bench/internal/gcide"
	"github.com/nearword/nearword/bench/speed/internal/driver"
)

func main() { driver.Program{Index: index, Merge: merge, Open: open}.Main() }

// newMapping stores and indexes the title and the body, with positions, and
// turns off what the other engines do not build.
func newMapping() (*mapping.IndexMappingImpl, error) {
	m := bleve.NewIndexMapping()
	m.ScoringModel, m.DefaultAnalyzer = "bm25", "stems"
	m.DefaultMapping = bleve.NewDocumentStaticMapping()
	m.DefaultMapping.AddSubDocumentMapping("_all", bleve.NewDocumentDisabledMapping())
	for _, name := range []string{"title", "body"} {
		m.DefaultMapping.AddFieldMappingsAt(name, &mapping.FieldMapping{Type: "text", Store: true, Index: true, IncludeTermVectors: true})
	}
	return m, m.AddCustomAnalyzer(m.DefaultAnalyzer, map[string]any{
		"type":          custom.Name,
		"tokenizer":     unicode.Name,
		"token_filters": []string{en.PossessiveName, lowercase.Name, porter.Name},
	})
}

func index(documents, dir string) error {
	m, err := newMapping()
	if err != nil {
		return err
	}
	ix, err := bleve.New(dir, m)
	if err != nil {
		return err
	}
	err = driver.ReadBatches(documents, runtime.NumCPU(), func(documents []gcide.Document) error {
		batch := ix.NewBatch()
		for _, d := range documents {
			if err := batch.Index(d.ID, map[string]any{"title": d.Title, "body": d.Body}); err != nil {
				return err
			}
		}
		return ix.Batch(batch)
	})
	return errors.Join(err, ix.Close())
}

func merge(dir string) error {
	ix, err := bleve.Open(dir)
	if err != nil {
		return err
	}
	inner, err := ix.Advanced()
	for err == nil && inner.(*scorch.Scorch).StatsMap()["num_root_filesegments"].(uint64) > 1 {
		err = inner.(*scorch.Scorch).ForceMerge(context.Background(), nil)
	}
	time.Sleep(time.Second) // old segments are deleted in the background, and must not count
	return errors.Join(err, ix.Close())
}

type searcher struct{ index bleve.Index }

func open(dir string) (driver.Searcher, string, error) {
	version := "Bleve"
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, module := range info.Deps {
			if module.Path == "github.com/blevesearch/bleve/v2" {
				version += " " + module.Version
			}
		}
	}
	ix, err := bleve.OpenUsing(dir, map[string]any{"read_only": true})
	return searcher{ix}, version, err
}

func parse(kind, text string) (query.Query, error) {
	switch kind {
	case "phrase":
		return &query.MatchPhraseQuery{MatchPhrase: text, FieldVal: "body"}, nil
	case "prefix":
		return &query.PrefixQuery{Prefix: text, FieldVal: "body"}, nil
	case "all":
		return &query.MatchQuery{Match: text, FieldVal: "body", Operator: query.MatchQueryOperatorAnd}, nil
	case "any", "stored", "fuzzy":
		q := &query.MatchQuery{Match: text, FieldVal: "body"}
		q.SetAutoFuzziness(kind == "fuzzy")
		return q, nil
	}
	return nil, fmt.Errorf("no kind of query is called %q", kind)
}

func (s searcher) search(kind, text string) (returned, total int, err error) {
	q, err := parse(kind, text)
	if err != nil {
		return 0, 0, err
	}
	request := bleve.NewSearchRequestOptions(q, driver.Top, 0, false)
	if kind == "stored" {
		request.Fields = []string{"title", "body"}
	}
	result, err := s.index.Search(request)
	if err != nil {
		return 0, 0, err
	}
	return len(result.Hits), int(result.Total), nil
}

func (s searcher) Search(kind, text string) (int, error) {
	returned, _, err := s.search(kind, text)
	return returned, err
}

func (s searcher) Count(kind, text string) (int, error) {
	_, total, err := s.search(kind, text)
	return total, err
}
