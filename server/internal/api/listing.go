package api

import "github.com/nearword/nearword/server/internal/params"

// A listing is one page of a list.
type listing[T any] struct {
	Results []T `json:"results"`
	Offset  int `json:"offset"`
	Limit   int `json:"limit"`
	Total   int `json:"total"`
}

const defaultLimit = 20

// pageOf returns the part of a list that the query string asks for.
func pageOf[T any](c *call, prefix string, all []T) (listing[T], error) {
	page := listing[T]{Limit: defaultLimit, Total: len(all)}
	err := c.query(params.Set{"offset": &page.Offset, "limit": &page.Limit}, prefix)
	page.Results = append([]T{}, all[min(page.Offset, len(all)):min(page.Offset+page.Limit, len(all))]...)
	return page, err
}
