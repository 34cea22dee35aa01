package segment

import (
	"context"
	"io"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/nearword/nearword/approx"
	"github.com/nearword/nearword/internal/index/column"
	"github.com/nearword/nearword/internal/index/docstore"
	"github.com/nearword/nearword/internal/index/intern"
	"github.com/nearword/nearword/internal/index/packed"
	"github.com/nearword/nearword/vocab"
)

// A source has the content of a segment that is about to be written: documents
// that were inverted in memory, or segments that are being merged. All but
// writeDocuments may be called from several workers at once.
type source interface {
	writeDocuments(ctx context.Context, w *docstore.Writer) error
	lengths(field int) ([]length, error)
	fieldColumn(field int) (*fieldColumn, error)
	ownColumn(own ownColumn) (*column.Builder, error)
	// buffers adds a term's lists to into, in the order of their fields.
	buffers(worker int, term uint32, into *bufferSet) error
}

// An outline says what a source holds.
type outline struct {
	analysis string // the version
	docs     int
	fields   []string // in order

	// Terms and stems are in order, and a writer fills in their Docs and Postings.
	// Until then a term's Docs may be too high, and only tells how much work it is.
	terms []vocab.Term
	stems []vocab.Stem
}

// A writer writes one segment. Documents and postings stream through it; the
// vocabulary and columns are built in memory meanwhile.
type writer struct {
	outline
	source  source
	workers workerPool

	members, starts []uint32 // the terms of each stem, as intern.Group gives them

	lengths    []*Lengths
	totals     []Totals
	fieldParts [][]byte
	ownParts   [ownColumns][]byte
	dictionary *approx.Dictionary
}

func write(ctx context.Context, dst io.Writer, workers workerPool, o outline, src source) error {
	w := &writer{
		outline: o, source: src, workers: workers,
		lengths:    make([]*Lengths, len(o.fields)),
		totals:     make([]Totals, len(o.fields)+1),
		fieldParts: make([][]byte, partFirstField+2*len(o.fields)),
	}
	if err := workers.each(ctx, len(o.fields), w.buildLengths); err != nil {
		return err
	}
	out := packed.NewPartWriter(dst)
	group, ctx := errgroup.WithContext(ctx)
	for _, job := range []func() error{
		func() error { return w.workers.do(ctx, w.buildDictionary) },
		func() error { return w.buildColumns(ctx) },
		func() error { return w.stream(ctx, out) },
	} {
		group.Go(func() error { return protect(job) })
	}
	if err := group.Wait(); err != nil {
		return err
	}
	d := directory{Format: Format, Analysis: o.analysis}
	for _, p := range parts {
		d.Parts = append(d.Parts, partEntry{p.name, p.optional})
		if p.encode == nil {
			continue
		}
		data, err := p.encode(w)
		if err != nil {
			return err
		}
		out.End(data)
	}
	if err := out.Close(); err != nil {
		return err
	}
	return d.write(dst)
}

func (w *writer) encodeVocabulary() ([]byte, error) {
	return vocab.Encode(w.dictionary, w.terms, w.stems)
}

func (w *writer) buildLengths(_, field int) error {
	lengths, err := w.source.lengths(field)
	if err != nil {
		return err
	}
	data := encodeLengths(lengths, w.docs)
	opened, err := openLengths(packed.NewRegion(data, nil))
	if err != nil {
		return err
	}
	w.fieldParts[partFirstField+2*field], w.lengths[field], w.totals[field] = data, opened, opened.totals()
	return nil
}

// buildDictionary is the slow half of the vocabulary, and needs no statistics.
func (w *writer) buildDictionary() (err error) {
	words := make([]string, len(w.terms))
	for i := range w.terms {
		words[i] = w.terms[i].Word
	}
	w.dictionary, err = approx.NewDictionary(slices.Compact(words))
	return err
}

// buildColumns builds the segment's own columns first, since a field's may
// borrow from the ids.
func (w *writer) buildColumns(ctx context.Context) error {
	err := w.workers.each(ctx, int(ownColumns), func(_, i int) error {
		values, err := w.source.ownColumn(ownColumn(i))
		if err == nil {
			w.ownParts[i] = values.Encode(w.docs)
		}
		return err
	})
	if err != nil {
		return err
	}
	ids, err := column.Open(packed.NewRegion(w.ownParts[ownIDs], nil), nil)
	if err != nil {
		return err
	}
	return w.workers.each(ctx, len(w.fields), func(_, field int) error {
		values, err := w.source.fieldColumn(field)
		if err == nil {
			w.fieldParts[partFirstField+2*field+1] = values.encode(w.docs, ids)
		}
		return err
	})
}

// stream writes the first two parts, which are too large to be held in memory.
func (w *writer) stream(ctx context.Context, out *packed.PartWriter) error {
	err := w.workers.do(ctx, func() error {
		store := docstore.NewWriter(out)
		if err := w.source.writeDocuments(ctx, store); err != nil {
			return err
		}
		return store.Close()
	})
	if err != nil {
		return err
	}
	out.End(nil)
	defer out.End(nil)
	return w.writePostings(ctx, out)
}

func (w *writer) encodeFields() ([]byte, error) {
	w.totals[len(w.fields)].Docs = w.docs
	w.fieldParts[partFieldNames] = packed.EncodeStrings(len(w.fields), func(i int) string { return w.fields[i] })
	w.fieldParts[partFieldTotals] = packed.EncodeTable(len(w.totals), 3, func(i int, row []int) {
		row[0], row[1], row[2] = w.totals[i].Docs, w.totals[i].Words, w.totals[i].Content
	})
	return packed.Join(w.fieldParts...), nil
}

// numberStems gives each term the number of its stem, and returns the stems in order.
func numberStems(terms []vocab.Term, stemOf func(term uint32) string) []vocab.Stem {
	stems := make([]vocab.Stem, 0, len(terms))
	for _, term := range intern.Order(len(terms), stemOf, nil) {
		if text := stemOf(term); len(stems) == 0 || stems[len(stems)-1].Text != text {
			stems = append(stems, vocab.Stem{Text: text})
		}
		terms[term].Stem = uint32(len(stems) - 1)
	}
	return stems
}
