package api

import (
	"errors"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/server/internal/params"
	"github.com/nearword/nearword/server/internal/problem"
	"github.com/nearword/nearword/server/internal/search"
	"github.com/nearword/nearword/server/internal/view"
)

const documentCode = "invalid_document_"

func (a *API) getDocument(c *call) (any, error) {
	fields, id := params.Names{"*"}, c.r.PathValue("id")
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
		return written{}, search.WriteFields(c.ctx, c.out, doc.JSON, fields)
	})
}
