package shard

import (
	"cmp"
	"context"
	"slices"

	"github.com/nearword/nearword/internal/index/docstore"
	"github.com/nearword/nearword/query/internal/plan"
)

// Fetch implements plan.Shard. Documents are copies.
func (s *Local) Fetch(ctx context.Context, wants []plan.Want) (_ []plan.Fetched, err error) {
	s.ctx = ctx
	var reader docstore.Reader
	defer reader.Release()
	fetched, markers := make([]plan.Fetched, len(wants)), make([]*marker, len(s.views))
	for i, want := range wants {
		f := &fetched[i]
		v, doc := s.views[want.Address.Segment], want.Address.Doc
		if want.Document {
			f.JSON, err = reader.Document(&v.Documents, doc)
			f.JSON = slices.Clone(f.JSON)
		}
		if want.Matches && markers[v.number] == nil && err == nil {
			markers[v.number], err = v.newMarker()
		}
		if want.Matches && err == nil {
			f.Matches, err = markers[v.number].mark(f.JSON, doc)
		}
		if want.Trace && err == nil {
			_, err = v.score([]uint32{doc}, &f.Trace)
		}
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
	}
	return fetched, nil
}
