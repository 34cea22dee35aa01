package api

import (
	"encoding/json"
	"fmt"

	"github.com/nearword/nearword/server/internal/params"
	"github.com/nearword/nearword/server/internal/problem"
	"github.com/nearword/nearword/server/internal/search"
	"github.com/nearword/nearword/server/internal/view"
)

const (
	usualAnswer = 16 << 10 // bytes
)

func (a *API) search(c *call) (any, error) {
	request, set := search.NewRequest(a.options.EscapeHTML)
	if err := c.read(set, search.Code); err != nil {
		return nil, err
	}
	out, err := a.answer(c, append(make([]byte, 0, usualAnswer), '{'), c.uid, request)
	return encoded{jsonType, out}, err
}

// answer appends the rest of an object that answers a search.
func (a *API) answer(c *call, out []byte, uid string, request *search.Request) ([]byte, error) {
	out, err := useIndex(a, c, uid, func(ix *view.Index) ([]byte, error) { return request.Answer(c.ctx, out, ix) })
	return append(out, '}'), err
}

func (a *API) multiSearch(c *call) (any, error) {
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
	out := append(make([]byte, 0, usualAnswer), `{"results":[`...)
	for i, query := range queries {
		if i > 0 {
			out = append(out, ',')
		}
		var err error
		out, err = a.answerOne(c, out, query)
		if e := problem.As(err); e != nil {
			return nil, problem.New(e.Status, e.Code, "Inside `.queries[%d]`: %s", i, e.Message)
		} else if err != nil {
			return nil, err
		}
		if int64(len(out)) > a.options.MaxAnswer {
			return nil, problem.Invalid("bad_request", "The answers to the first %d queries are past the limit of %d MiB.", i+1, a.options.MaxAnswer>>20)
		}
	}
	return encoded{jsonType, append(out, "]}"...)}, nil
}

func (a *API) answerOne(c *call, out, query []byte) ([]byte, error) {
	var uid string
	request, set := search.NewRequest(a.options.EscapeHTML)
	set["indexUid"] = params.Func(func(value []byte) error { return params.Store(&uid, "indexUid", value, indexCode+"uid") })
	if err := set.JSON(query, search.Code); err != nil {
		return nil, err
	}
	if uid == "" {
		return nil, params.Missing("missing_index_uid", "indexUid")
	}
	if err := c.reach(uid); err != nil {
		return nil, err
	}
	return a.answer(c, fmt.Appendf(out, `{"indexUid":%q,`, uid), uid, request)
}

func (a *API) facetSearch(c *call) (any, error) {
	request, err := search.ParseFacetRequest(c.body)
	if err != nil {
		return nil, err
	}
	return useIndex(a, c, c.uid, func(ix *view.Index) (any, error) { return request.Answer(c.ctx, ix) })
}
