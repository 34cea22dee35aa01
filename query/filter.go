package query

import (
	"context"

	"github.com/nearword/nearword/invertedindex"
	"github.com/nearword/nearword/query/internal/fault"
	"github.com/nearword/nearword/query/internal/filter"
)

// A Filter is a parsed condition on the fields of documents.
type Filter struct {
	text string
	root *filter.Node
}

// ParseFilter parses a filter that is not blank. A fault is an *Error.
func ParseFilter(text string) (*Filter, error) {
	root, err := filter.Parse(text)
	if err != nil {
		return nil, err
	}
	if root == nil {
		return nil, fault.In("filter", "it is empty")
	}
	return &Filter{text, root}, nil
}

// Fields returns the fields that the filter tests, in the order written.
func (f *Filter) Fields() (names []string) {
	for condition := range f.root.Conditions {
		names = append(names, condition.Field)
	}
	return names
}

// Check reports, as an *Error, a field of the filter that a snapshot lacks.
func (f *Filter) Check(ctx context.Context, snapshot *invertedindex.Snapshot) error {
	return onSnapshot(ctx, snapshot, func(s searcher) error { return checkFilterFields(f.text, f.root, s.profile) })
}

// Delete deletes the documents that pass, those of the batch itself included,
// and counts them.
func (f *Filter) Delete(ctx context.Context, batch *invertedindex.Batch) (int, error) {
	return batch.DeleteWhere(func(seg *invertedindex.Segment) ([]uint32, error) {
		passing, err := f.root.Eval(ctx, seg.Segment)
		if err != nil {
			return nil, err
		}
		return passing.ToArray(), nil
	})
}
