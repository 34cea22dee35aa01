package api

import (
	"encoding/json"
	"fmt"

	"github.com/nearword/nearword/server/internal/params"
	"github.com/nearword/nearword/server/internal/problem"
	"github.com/nearword/nearword/server/internal/search"
	"github.com/nearword/nearword/server/internal/view"
)

// startSearch checks that the call has the right turn for its weight, and limits its answer.
func (a *API) startSearch(c *call, weight int) error {
	if weight > largeWeight && !c.turn.large {
		return errLarge
	}
	c.out.Limit(a.options.MaxAnswer, a.budgets.answerTooLarge)
	return nil
}

func (a *API) search(c *call) (any, error) {
	request, set := search.NewRequest(a.options.EscapeHTML)
	if err := c.read(set, search.Code); err != nil {
		return nil, err
	}
	if err := a.startSearch(c, request.Weight()); err != nil {
		return nil, err
	}
	c.out.WriteString("{")
	return written{}, a.answer(c, c.uid, request)
}

// answer writes the rest of an object that answers a search.
func (a *API) answer(c *call, uid string, request *search.Request) error {
	start := c.out.Len()
	_, err := useIndex(a, c, uid, func(ix *view.Index) (written, error) {
		c.out.Truncate(start) // of what an index wrote before it was replaced
		return written{}, request.Answer(c.ctx, c.out, ix)
	})
	c.out.WriteString("}")
	return err
}

// An indexSearch is one query of a multi-search.
type indexSearch struct {
	uid     string
	request *search.Request
}

func (a *API) multiSearch(c *call) (any, error) {
	searches, err := a.readSearches(c)
	if err != nil {
		return nil, err
	}
	weight := 0
	for _, s := range searches {
		weight += s.request.Weight()
	}
	if err := a.startSearch(c, weight); err != nil {
		return nil, err
	}
	c.out.WriteString(`{"results":[`)
	for i, s := range searches {
		if i > 0 {
			c.out.WriteString(",")
		}
		fmt.Fprintf(c.out, `{"indexUid":%q,`, s.uid)
		if err := a.answer(c, s.uid, s.request); err != nil {
			return nil, inQuery(i, err)
		}
	}
	c.out.WriteString("]}")
	return written{}, nil
}

// readSearches reads all queries of a multi-search, so that a malformed one is
// refused before any has run.
func (a *API) readSearches(c *call) (searches []indexSearch, err error) {
	var (
		queries    params.Items
		federation json.RawMessage
	)
	switch err := c.read(params.Set{"queries": &queries, "federation": &federation}, "invalid_multi_search_"); {
	case err != nil:
		return nil, err
	case federation != nil:
		return nil, problem.Invalid("invalid_multi_search_federation", "`federation` is not supported: each query has its own hits.")
	case queries == nil:
		return nil, params.Missing("bad_request", "queries")
	}
	searches = make([]indexSearch, len(queries))
	for i, query := range queries {
		if searches[i], err = a.readSearch(c, query); err != nil {
			return nil, inQuery(i, err)
		}
	}
	return searches, nil
}

func (a *API) readSearch(c *call, query []byte) (s indexSearch, err error) {
	var set params.Set
	s.request, set = search.NewRequest(a.options.EscapeHTML)
	set["indexUid"] = params.Func(func(value []byte) error { return params.Store(&s.uid, "indexUid", value, indexCode+"uid") })
	if err := set.JSON(query, search.Code); err != nil {
		return s, err
	}
	if s.uid == "" {
		return s, params.Missing("missing_index_uid", "indexUid")
	}
	return s, c.reach(s.uid)
}

// inQuery says which query of a multi-search a refusal is for.
func inQuery(i int, err error) error {
	if e := problem.As(err); e != nil {
		return problem.New(e.Status, e.Code, "Inside `.queries[%d]`: %s", i, e.Message)
	}
	return err
}

func (a *API) facetSearch(c *call) (any, error) {
	request, err := search.ParseFacetRequest(c.body)
	if err != nil {
		return nil, err
	}
	if err := a.startSearch(c, request.Weight()); err != nil {
		return nil, err
	}
	return useIndex(a, c, c.uid, func(ix *view.Index) (any, error) { return request.Answer(c.ctx, ix) })
}
