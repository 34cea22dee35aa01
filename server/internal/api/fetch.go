package api

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/query"
	"github.com/nearword/nearword/server/internal/params"
	"github.com/nearword/nearword/server/internal/problem"
	"github.com/nearword/nearword/server/internal/search"
	"github.com/nearword/nearword/server/internal/view"
)

// A fetch asks for several documents. They are sent as they are read, so the total
// comes after them.
type fetch struct {
	offset, limit int
	filter        json.RawMessage
	sort, fields  params.Names
	ids           []string

	api    *API
	call   *call
	listed int
	held   int64 // about the bytes that the read holds, beside its documents
}

func (a *API) listDocuments(c *call) (any, error) {
	f := &fetch{limit: defaultLimit, fields: params.Names{"*"}, api: a, call: c}
	set := params.Set{
		"offset": &f.offset, "limit": &f.limit, "fields": &f.fields, "filter": &f.filter, "sort": &f.sort,
		"ids": &f.ids, "retrieveVectors": params.NoVectors,
	}
	if c.body != nil {
		set["ids"] = params.Func(f.readIDs)
	}
	if err := c.read(set, documentCode); err != nil {
		return nil, err
	}
	total, err := useIndex(a, c, c.uid, f.run)
	if err != nil {
		return nil, search.Refusal(err, documentCode)
	}
	fmt.Fprintf(c.out, `],"offset":%d,"limit":%d,"total":%d}`+"\n", f.offset, f.limit, total)
	return written{}, nil
}

func (f *fetch) readIDs(value []byte) error {
	var items []json.RawMessage
	if err := params.Store(&items, "ids", value, documentCode+"ids"); err != nil || items == nil {
		return err
	}
	f.ids = make([]string, len(items))
	for i, item := range items {
		if isNumber := item[0] == '-' || '0' <= item[0] && item[0] <= '9'; isNumber {
			f.ids[i] = string(item)
		} else if err := params.Store(&f.ids[i], "ids", item, documentCode+"ids"); err != nil {
			return err
		}
	}
	return nil
}

// run writes the documents, and returns how many there are on all pages.
func (f *fetch) run(ix *view.Index) (total int, err error) {
	q := nearword.Query{Offset: f.offset, Limit: cmp.Or(f.limit, -1), Detail: query.DetailDocuments, AllowUnknownFields: !ix.AnyField}
	if q.ParsedFilter, err = search.ParseFilter(f.filter, documentCode+"filter"); err != nil {
		return 0, err
	}
	if q.Sort, err = search.Sorts(ix, f.sort, documentCode+"sort"); err != nil {
		return 0, err
	}
	if err := search.CheckFilterFields(ix, q.ParsedFilter, documentCode+"filter"); err != nil {
		return 0, err
	}
	switch chosen := q.ParsedFilter.String() != "" || q.Sort != nil; {
	case f.ids != nil && chosen:
		return 0, problem.Invalid(documentCode+"ids", "`ids` is not supported together with `filter` or `sort`.")
	case chosen:
		return f.bySearch(ix, q)
	}
	err = ix.Read(f.call.ctx, func(commit view.Commit) (err error) {
		if err := f.begin(); err != nil {
			return err
		}
		if f.ids != nil {
			total, err = f.byID(commit)
			return err
		}
		total = commit.Len()
		return f.inOrder(commit)
	})
	return total, err
}

func (f *fetch) inOrder(commit view.Commit) error {
	for doc, err := range commit.Scan(f.call.ctx, f.offset, f.limit) {
		if err != nil {
			return err
		}
		if err := f.add(doc.JSON); err != nil {
			return err
		}
	}
	return nil
}

func (f *fetch) byID(commit view.Commit) (total int, _ error) {
	seen := map[string]bool{}
	for _, id := range f.ids {
		if err := f.call.ctx.Err(); err != nil {
			return 0, err
		}
		if seen[id] {
			continue
		}
		seen[id] = true
		doc, err := commit.Get(f.call.ctx, id)
		if errors.Is(err, nearword.ErrNotFound) {
			continue
		} else if err != nil {
			return 0, err
		}
		if total++; total > f.offset && f.listed < f.limit {
			if err := f.add(doc.JSON); err != nil {
				return 0, err
			}
		}
	}
	return total, nil
}

// hitCost is about the bytes that the engine holds for each hit of a page, until the
// last has been sent. No listing is charged for more than mostHitsCharged, so that
// one with a huge limit, which may well have few hits, can always run.
const hitCost, mostHitsCharged = 256, 100_000

func (f *fetch) bySearch(ix *view.Index, q nearword.Query) (total int, _ error) {
	if f.limit > largeWeight && !f.call.turn.large {
		return 0, errLarge
	}
	f.held = hitCost * int64(min(f.offset+f.limit, mostHitsCharged))
	q.OnHit = func(i int, hit nearword.Hit) error {
		if i == 0 {
			if err := f.begin(); err != nil {
				return err
			}
		}
		return f.add(hit.Document)
	}
	result, err := ix.Search(f.call.ctx, q)
	if err != nil {
		return 0, err
	}
	if f.listed == 0 || result.Total <= f.offset { // any documents are from an attempt that failed
		err = f.begin()
	}
	return result.Total, err
}

// begin starts the answer, or starts it again for a read that is tried again. That
// read may see another commit, so it cannot go on from documents that have been sent.
func (f *fetch) begin() error {
	if f.call.stream != nil {
		return problem.Unavailable("shard_unavailable", "The index could no longer be read after %d documents.", f.listed)
	}
	f.listed = 0
	f.call.out.Truncate(0)
	f.call.out.WriteString(`{"results":[`)
	return nil
}

func (f *fetch) add(doc []byte) error {
	if f.listed++; f.listed > 1 {
		f.call.out.WriteString(",")
	}
	if err := search.WriteFields(f.call.ctx, f.call.out, doc, f.fields); err != nil {
		return err
	}
	return f.api.flush(f.call, f.held)
}
