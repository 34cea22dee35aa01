package segment

import (
	"cmp"
	"context"
	"io"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/nearword/nearword/approx"
	"github.com/nearword/nearword/internal/column"
	"github.com/nearword/nearword/internal/docstore"
	"github.com/nearword/nearword/internal/packed"
	"github.com/nearword/nearword/vocab"
)

// A source has the content of a segment that is about to be written: documents
// that were inverted in memory, or segments that are being merged. All but
// writeDocuments may be called from several workers at once.
type source interface {
	writeDocuments(ctx context.Context, w *docstore.Writer) error
	lengths(field int) ([]length, error)
	fieldColumn(field int) (*fieldColumn, error)
	// ownColumn returns the column for partIDs, partPages or partSources.
	ownColumn(part int) (*column.Builder, error)
	// drafts adds a term's lists to into, in the order of their fields.
	drafts(worker int, term uint32, into *draftSet) error
}

// An outline says what a source holds.
type outline struct {
	docs   int
	fields []string     // in order
	terms  []vocab.Term // in order; a writer fills in Docs and Postings
	stems  []vocab.Stem // likewise
}

// A writer writes one segment. Documents and postings stream through it; the
// vocabulary and columns are built in memory meanwhile.
type writer struct {
	outline
	source source
	crew   crew

	lengths    []*Lengths
	totals     []Totals
	fieldParts [][]byte
	ownParts   [partCount][]byte
	dictionary *approx.Dictionary
}

func write(ctx context.Context, dst io.Writer, c crew, o outline, src source) error {
	w := &writer{
		outline: o, source: src, crew: c,
		lengths:    make([]*Lengths, len(o.fields)),
		totals:     make([]Totals, len(o.fields)+1),
		fieldParts: make([][]byte, partFirstField+2*len(o.fields)),
	}
	if err := c.each(ctx, len(o.fields), w.buildLengths); err != nil {
		return err
	}
	parts := packed.NewPartWriter(dst)
	group, ctx := errgroup.WithContext(ctx)
	group.Go(func() error { return w.buildLookups(ctx) })
	group.Go(func() error { return w.stream(ctx, parts) })
	if err := group.Wait(); err != nil {
		return err
	}
	parts.End(vocab.Encode(w.dictionary, w.terms, w.stems))
	parts.End(w.encodeFields())
	for _, own := range w.ownParts[partIDs:] {
		parts.End(own)
	}
	return parts.Close()
}

func (w *writer) buildLengths(_, field int) error {
	lengths, err := w.source.lengths(field)
	if err != nil {
		return err
	}
	data, totals := encodeLengths(lengths, w.docs)
	w.fieldParts[partFirstField+2*field], w.totals[field] = data, totals
	w.lengths[field], err = openLengths(packed.NewRegion(data, nil))
	return err
}

// buildLookups builds the dictionary, which takes longest, and then the columns.
func (w *writer) buildLookups(ctx context.Context) error {
	jobs := []func() error{func() (err error) {
		w.dictionary, err = vocab.NewDictionary(w.terms)
		return err
	}}
	for part := partIDs; part < partCount; part++ {
		jobs = append(jobs, func() error {
			values, err := w.source.ownColumn(part)
			if err == nil {
				w.ownParts[part] = values.Encode(w.docs, false)
			}
			return err
		})
	}
	for field := range w.fields {
		jobs = append(jobs, func() error {
			values, err := w.source.fieldColumn(field)
			if err == nil {
				w.fieldParts[partFirstField+2*field+1] = values.encode(w.docs)
			}
			return err
		})
	}
	return w.crew.each(ctx, len(jobs), func(_, i int) error { return jobs[i]() })
}

func (w *writer) stream(ctx context.Context, parts *packed.PartWriter) error {
	err := w.crew.each(ctx, 1, func(_, _ int) error {
		store := docstore.NewWriter(parts)
		err := w.source.writeDocuments(ctx, store)
		return cmp.Or(err, store.Close())
	})
	if err != nil {
		return err
	}
	parts.End(nil)
	defer parts.End(nil)
	return w.writePostings(ctx, parts)
}

func (w *writer) encodeFields() []byte {
	w.totals[len(w.fields)].Docs = w.docs
	w.fieldParts[partFieldNames] = packed.EncodeStrings(len(w.fields), func(i int) string { return w.fields[i] })
	w.fieldParts[partFieldTotals] = packed.EncodeTable(len(w.totals), 3, func(i, column int) uint64 {
		return uint64([...]int{w.totals[i].Docs, w.totals[i].Words, w.totals[i].Content}[column])
	})
	return packed.Join(w.fieldParts...)
}

// numberStems gives each term the number of its stem, whose text is in texts,
// and returns the stems in order.
func numberStems(terms []vocab.Term, texts []string) []vocab.Stem {
	order := make([]uint32, len(terms))
	for i := range order {
		order[i] = uint32(i)
	}
	slices.SortFunc(order, func(a, b uint32) int { return strings.Compare(texts[a], texts[b]) })
	stems := make([]vocab.Stem, 0, len(terms))
	for _, i := range order {
		if len(stems) == 0 || stems[len(stems)-1].Text != texts[i] {
			stems = append(stems, vocab.Stem{Text: texts[i]})
		}
		terms[i].Stem = uint32(len(stems) - 1)
	}
	return stems
}
