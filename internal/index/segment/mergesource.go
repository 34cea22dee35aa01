package segment

import (
	"cmp"
	"context"
	"slices"

	"github.com/nearword/nearword/internal/index/column"
	"github.com/nearword/nearword/internal/index/docstore"
	"github.com/nearword/nearword/internal/index/postings"
)

// This file makes a Merge a source.

// minCopiedBlock is the compressed size from which a block of documents is
// copied as it is. Smaller ones, left by small commits, are packed anew.
const minCopiedBlock = 1024

func (m *Merge) writeDocuments(ctx context.Context, w *docstore.Writer) error {
	c := blockCopier{writer: w}
	defer c.reader.Release()
	for _, in := range m.inputs {
		for i := range in.Documents.Blocks() {
			if err := ctx.Err(); err != nil {
				return err
			}
			if err := c.copy(in, i); err != nil {
				return err
			}
		}
	}
	return w.Write(c.packer.Take(true)...)
}

type blockCopier struct {
	reader docstore.Reader
	packer docstore.Packer
	writer *docstore.Writer
}

// copy passes on the surviving documents of an input's ith block.
func (c *blockCopier) copy(in *mergeInput, i int) error {
	block, first, err := in.Documents.Block(i)
	if err != nil {
		return err
	}
	end := first + uint32(block.Docs)
	if len(block.Data) >= minCopiedBlock && !slices.Contains(in.numbers[first:end], Dropped) {
		return c.writer.Write(append(c.packer.Take(true), block)...)
	}
	for doc := first; doc < end; doc++ {
		if !in.keeps(doc) {
			continue
		}
		data, err := c.reader.Document(&in.Documents, doc)
		if err != nil {
			return err
		}
		c.packer.Add(data)
	}
	return c.writer.Write(c.packer.Take(false)...)
}

func (m *Merge) lengths(field int) (merged []length, _ error) {
	for _, in := range m.inputs {
		f := in.Field(m.fields[field])
		if f == nil {
			continue
		}
		lengths, err := f.Lengths()
		if err != nil {
			return nil, err
		}
		for l := range lengths.all {
			if in.keeps(l.doc) {
				merged = append(merged, length{in.numbers[l.doc], l.words, l.content})
			}
		}
	}
	return merged, nil
}

func (m *Merge) fieldColumn(field int) (*fieldColumn, error) {
	merged := &fieldColumn{}
	for _, in := range m.inputs {
		f := in.Field(m.fields[field])
		if f == nil {
			continue
		}
		if f.Prose {
			merged.giveUp()
			break
		}
		values, err := f.Column()
		if err == nil {
			err = in.copyColumn(&merged.values, values)
		}
		if err != nil {
			return nil, err
		}
	}
	return merged, nil
}

func (m *Merge) ownColumn(own ownColumn) (*column.Builder, error) {
	merged := &column.Builder{}
	for _, in := range m.inputs {
		if err := in.copyColumn(merged, *in.column(own)); err != nil {
			return nil, err
		}
	}
	return merged, nil
}

func (in *mergeInput) copyColumn(dst *column.Builder, src *column.Column) error {
	byDoc, err := src.ByDoc()
	if err != nil {
		return err
	}
	var buf []byte
	for entry := range byDoc.Len() {
		doc := in.numbers[byDoc.Doc(entry)]
		if doc == Dropped {
			continue
		}
		value, err := src.Values.At(byDoc.Ordinal(entry))
		if err != nil {
			return err
		}
		buf = append(buf[:0], value...)
		dst.Add(doc, buf)
	}
	return nil
}

func (m *Merge) buffers(worker int, term uint32, into *bufferSet) (err error) {
	r := &m.readers[worker]
	r.lists, r.found = r.lists[:0], r.found[:0]
	for _, p := range m.records[m.starts[term]:m.starts[term+1]] {
		in, first := m.inputs[p.input], len(r.lists)
		r.lists, err = in.Lists(r.lists, p.offset)
		if err != nil {
			return err
		}
		for i := first; i < len(r.lists); i++ {
			r.found = append(r.found, inputList{in, &r.lists[i]})
		}
	}
	slices.SortStableFunc(r.found, func(a, b inputList) int { return cmp.Compare(a.field(), b.field()) })

	var buffer *postings.Buffer
	for _, found := range r.found {
		if buffer != nil && len(buffer.Docs) == 0 {
			buffer.Reset(found.field())
		} else if buffer == nil || buffer.Field != found.field() {
			buffer = into.add(found.field())
		}
		if err := found.copyTo(buffer, &r.block); err != nil {
			return err
		}
	}
	if len(buffer.Docs) == 0 {
		into.list = into.list[:len(into.list)-1]
	}
	return nil
}

func (l inputList) field() int { return l.input.fields[l.list.Field] }

func (l inputList) copyTo(buffer *postings.Buffer, buf *postings.Block) (err error) {
	if err := l.list.Load(); err != nil {
		return err
	}
	for block := range l.list.Blocks() {
		docs, freqs := l.list.Decode(block, buf)
		kept := len(buffer.Gaps)
		if buffer.Gaps, err = l.list.AppendGaps(buffer.Gaps, block, freqs); err != nil {
			return err
		}
		gaps := buffer.Gaps[kept:]
		for i, doc := range docs {
			if l.input.keeps(doc) {
				buffer.Docs, buffer.Freqs = append(buffer.Docs, l.input.numbers[doc]), append(buffer.Freqs, freqs[i])
				kept += copy(buffer.Gaps[kept:], gaps[:freqs[i]])
			}
			gaps = gaps[freqs[i]:]
		}
		buffer.Gaps = buffer.Gaps[:kept]
	}
	return nil
}
