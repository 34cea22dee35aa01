package search

import (
	"context"
	"fmt"
	"strconv"
	"time"
	"unicode/utf8"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/server/internal/view"
)

// Answer runs the request, and appends the members of the response to out.
func (r *Request) Answer(ctx context.Context, out []byte, ix *view.Index) ([]byte, error) {
	start := time.Now()
	q, err := r.engineQuery(ctx, ix)
	if err != nil {
		return nil, Refusal(err, Code)
	}
	shape, err := r.shape(ix)
	if err != nil {
		return nil, err
	}
	out = append(out, `"hits":[`...)
	noHits := len(out)
	q.Marks, q.Retrieve = shape.needsMarks(), shape.neededFields()
	q.OnHit = func(i int, hit nearword.Hit) error {
		if i == 0 { // a cluster starts again when a replica fails
			out = out[:noHits]
		}
		out = shape.appendHit(separate(out), hit)
		if r.showScore {
			out = strconv.AppendFloat(append(separate(out), `"_rankingScore":`...), hit.ScoreShare, 'f', 4, 64)
		}
		out = append(out, '}')
		return ctx.Err()
	}
	result, err := ix.Search(ctx, q)
	if err != nil {
		return nil, Refusal(err, Code)
	}
	if result.Total <= q.Offset { // any hits are from an attempt that failed
		out = out[:noHits]
	}
	out = appendString(append(out, `],"query":`...), r.q)
	if result.Suggestion != "" {
		out = appendString(append(out, `,"suggestion":`...), result.Suggestion)
	}
	out = r.appendTotals(out, result.Total, ix.Settings.Pagination.MaxTotalHits)
	if r.facets != nil {
		out = appendFacets(out, result.Facets, ix.Settings.Faceting)
	}
	return fmt.Appendf(out, `,"processingTimeMs":%d`, time.Since(start).Milliseconds()), nil
}

// appendTotals counts every hit, but only the pages that can be reached.
func (r *Request) appendTotals(out []byte, total, reachable int) []byte {
	if !r.paged() {
		return fmt.Appendf(out, `,"offset":%d,"limit":%d,"estimatedTotalHits":%d`, r.offset, r.limit, total)
	}
	page, size := r.pageAndSize()
	total, pages := min(total, reachable), 0
	if size > 0 {
		pages = (total + size - 1) / size
	}
	return fmt.Appendf(out, `,"page":%d,"hitsPerPage":%d,"totalHits":%d,"totalPages":%d`, page, size, total, pages)
}

// separate appends a comma, unless out has just opened an object or an array.
func separate(out []byte) []byte {
	if last := out[len(out)-1]; last == '{' || last == '[' {
		return out
	}
	return append(out, ',')
}

// appendString appends text as a JSON string. It is several times faster than
// encoding/json here, and leaves the tags of highlights readable.
func appendString(out []byte, text string) []byte {
	if !utf8.ValidString(text) {
		text = string([]rune(text))
	}
	out = append(out, '"')
	from := 0
	for i := range len(text) {
		switch c := text[i]; {
		case c == '"' || c == '\\':
			out, from = append(append(out, text[from:i]...), '\\', c), i+1
		case c == '\n':
			out, from = append(append(out, text[from:i]...), '\\', 'n'), i+1
		case c < ' ':
			out, from = fmt.Appendf(append(out, text[from:i]...), `\u%04x`, c), i+1
		}
	}
	return append(append(out, text[from:]...), '"')
}
