package search

import (
	"context"
	"fmt"
	"time"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/server/internal/budget"
	"github.com/nearword/nearword/server/internal/view"
)

// Answer runs the request, and writes the members of the response to out. It stops
// as soon as out takes no more.
func (r *Request) Answer(ctx context.Context, out *budget.Buffer, ix *view.Index) error {
	start := time.Now()
	q, err := r.engineQuery(ctx, ix)
	if err != nil {
		return Refusal(err, Code)
	}
	shape, err := r.shape(ix)
	if err != nil {
		return err
	}
	w := writer{ctx, out}
	w.raw(`"hits":[`)
	noHits := out.Len()
	q.Marks, q.Retrieve = shape.needsMarks(), shape.neededFields()
	q.OnHit = func(i int, hit nearword.Hit) error {
		if i == 0 { // a cluster starts again when a replica fails
			out.Truncate(noHits)
		}
		w.separate()
		shape.writeHit(w, hit)
		return w.err()
	}
	result, err := ix.Search(ctx, q)
	if err != nil {
		return Refusal(err, Code)
	}
	if result.Total <= q.Offset { // any hits are from an attempt that failed
		out.Truncate(noHits)
	}
	w.raw("]")
	w.key("query")
	w.string(r.q)
	if result.Suggestion != "" {
		w.key("suggestion")
		w.string(result.Suggestion)
	}
	if q.Missing {
		fmt.Fprintf(out, `,"noFullMatch":%t`, result.NoFullMatch)
	}
	r.writeTotals(w, result.Total, ix.Settings.Pagination.MaxTotalHits)
	if r.facets != nil {
		writeFacets(w, result.Facets, ix.Settings.Faceting)
	}
	fmt.Fprintf(out, `,"processingTimeMs":%d`, time.Since(start).Milliseconds())
	return w.err()
}

// writeTotals counts every hit, but only the pages that can be reached.
func (r *Request) writeTotals(w writer, total, reachable int) {
	if !r.paged() {
		fmt.Fprintf(w.out, `,"offset":%d,"limit":%d,"estimatedTotalHits":%d`, r.offset, r.limit, total)
		return
	}
	page, size := r.pageAndSize()
	total, pages := min(total, reachable), 0
	if size > 0 {
		pages = (total + size - 1) / size
	}
	fmt.Fprintf(w.out, `,"page":%d,"hitsPerPage":%d,"totalHits":%d,"totalPages":%d`, page, size, total, pages)
}
