package api

import (
	"cmp"
	"encoding/json"
	"errors"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/query"
	"github.com/nearword/nearword/server/internal/params"
	"github.com/nearword/nearword/server/internal/problem"
	"github.com/nearword/nearword/server/internal/search"
	"github.com/nearword/nearword/server/internal/view"
)

const documentCode = "invalid_document_"

func (a *API) getDocument(c *call) (any, error) {
	fields, id := []string{"*"}, c.r.PathValue("id")
	if err := c.query(params.Set{"fields": &fields, "retrieveVectors": params.NoVectors}, documentCode); err != nil {
		return nil, err
	}
	return useIndex(a, c, c.uid, func(ix *view.Index) (any, error) {
		doc, err := ix.Get(c.ctx, id)
		if errors.Is(err, nearword.ErrNotFound) {
			return nil, problem.NotFound("document_not_found", "Document `%.200s` not found.", id)
		} else if err != nil {
			return nil, err
		}
		return encoded{jsonType, search.AppendFields(nil, doc.JSON, fields)}, nil
	})
}

// A fetch asks for several documents.
type fetch struct {
	offset, limit int
	filter        json.RawMessage
	sort, ids     []string
}

func (a *API) listDocuments(c *call) (any, error) {
	f, fields := fetch{limit: defaultLimit}, []string{"*"}
	set := params.Set{
		"offset": &f.offset, "limit": &f.limit, "fields": &fields, "filter": &f.filter, "sort": &f.sort,
		"ids": &f.ids, "retrieveVectors": params.NoVectors,
	}
	if c.body != nil {
		set["ids"] = params.Func(f.readIDs)
	}
	if err := c.read(set, documentCode); err != nil {
		return nil, err
	}
	return useIndex(a, c, c.uid, func(ix *view.Index) (any, error) {
		docs, total, err := f.run(c, ix)
		page := listing[json.RawMessage]{make([]json.RawMessage, len(docs)), f.offset, f.limit, total}
		for i, doc := range docs {
			page.Results[i] = search.AppendFields(nil, doc.JSON, fields)
		}
		return page, search.Refusal(err, documentCode)
	})
}

func (f *fetch) readIDs(value []byte) error {
	var items []json.RawMessage
	err := params.Store(&items, "ids", value, documentCode+"ids")
	if items != nil {
		f.ids = make([]string, len(items))
	}
	for i, item := range items {
		if f.ids[i] = string(item); json.Unmarshal(item, new(float64)) != nil {
			err = cmp.Or(err, params.Store(&f.ids[i], "ids", item, documentCode+"ids"))
		}
	}
	return err
}

func (f *fetch) run(c *call, ix *view.Index) (docs []nearword.Document, total int, err error) {
	q := nearword.Query{Offset: f.offset, Limit: cmp.Or(f.limit, -1), Detail: query.DetailDocuments, AllowUnknownFields: !ix.AnyField}
	if q.Filter, err = search.FilterText(f.filter, documentCode+"filter"); err != nil {
		return nil, 0, err
	}
	q.Sort, err = search.Sorts(ix, f.sort, documentCode+"sort")
	chosen := q.Filter != "" || q.Sort != nil
	switch err = cmp.Or(err, search.CheckFilter(ix, q.Filter, documentCode+"filter")); {
	case err != nil:
		return nil, 0, err
	case f.ids != nil && chosen:
		return nil, 0, problem.Invalid(documentCode+"ids", "`ids` is not supported together with `filter` or `sort`.")
	case f.ids != nil:
		return f.byID(c, ix)
	case !chosen:
		return ix.List(c.ctx, f.offset, f.limit)
	}
	result, err := ix.Search(c.ctx, q)
	if err != nil {
		return nil, 0, err
	}
	for _, hit := range result.Hits {
		docs = append(docs, nearword.Document{JSON: hit.Document})
	}
	return docs, result.Total, nil
}

func (f *fetch) byID(c *call, ix *view.Index) (docs []nearword.Document, total int, err error) {
	seen := map[string]bool{}
	for _, id := range f.ids {
		if seen[id] {
			continue
		}
		seen[id] = true
		doc, err := ix.Get(c.ctx, id)
		if errors.Is(err, nearword.ErrNotFound) {
			continue
		} else if err = cmp.Or(err, c.ctx.Err()); err != nil {
			return nil, 0, err
		}
		if total++; total > f.offset && len(docs) < f.limit {
			docs = append(docs, doc)
		}
	}
	return docs, total, nil
}
