// Command nearword is the speed benchmark's driver for Nearword. Its index
// command serves only for profiles: the benchmark times the real one.
package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/bench/speed/internal/driver"
	"github.com/nearword/nearword/query"
)

func main() { driver.Program{Index: index, Open: open}.Main() }

func index(documents, dir string) error {
	ix, err := nearword.Open(dir, nearword.Options{})
	if err != nil {
		return err
	}
	_, err = ix.Import(context.Background(), nearword.ImportOptions{}, documents)
	return errors.Join(err, ix.Close())
}

type searcher struct {
	dir   string
	index *nearword.Index
	body  []nearword.Field
}

func open(dir string) (driver.Searcher, string, error) {
	ix, err := nearword.Open(dir, nearword.Options{MustExist: true})
	return &searcher{dir, ix, []nearword.Field{{Name: "body"}}}, "Nearword", err
}

func (s *searcher) query(kind, text string) (nearword.Query, error) {
	q := nearword.Query{Text: text, Fields: s.body, Detail: query.DetailIDs, Ranking: query.RankingBM25, Typos: query.Typos0}
	switch kind {
	case "any":
	case "all":
		q.Match = query.MatchAll
	case "phrase":
		q.Text = `"` + text + `"`
	case "prefix":
		q.Prefix = true
	case "stored":
		q.Detail = query.DetailDocuments
	case "fuzzy":
		q.Ranking, q.Typos = query.RankingDefault, query.TyposAuto
	case "full":
		q = nearword.Query{Text: text}
	case "typing":
		q = nearword.Query{Text: text, Prefix: true}
	case "faceted":
		q = nearword.Query{Text: text, Prefix: true, Facets: []query.Facet{
			{Field: "class"}, {Field: "initial"}, {Field: "length", Bounds: []string{"100", "300", "1000"}},
		}}
	default:
		return q, fmt.Errorf("no kind of query is called %q", kind)
	}
	return q, nil
}

func (s *searcher) search(kind, text string) (*nearword.Result, error) {
	if kind == "open" {
		ix, err := nearword.Open(s.dir, nearword.Options{MustExist: true})
		if err != nil {
			return nil, err
		}
		return &nearword.Result{}, ix.Close()
	}
	q, err := s.query(kind, text)
	if err != nil {
		return nil, err
	}
	return s.index.Search(context.Background(), q)
}

func (s *searcher) Search(kind, text string) (int, error) {
	result, err := s.search(kind, text)
	if err != nil {
		return 0, err
	}
	return len(result.Hits), nil
}

func (s *searcher) Count(kind, text string) (int, error) {
	result, err := s.search(kind, text)
	if err != nil {
		return 0, err
	}
	return result.Total, nil
}
