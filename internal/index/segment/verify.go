package segment

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/nearword/nearword/approx"
	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/internal/index/checked"
	"github.com/nearword/nearword/internal/index/column"
	"github.com/nearword/nearword/internal/index/docstore"
	"github.com/nearword/nearword/internal/index/postings"
	"github.com/nearword/nearword/vocab"
)

// Verify checks every checksum of the segment, and then that its structures
// agree with one another.
func (s *Segment) Verify(ctx context.Context) error {
	if err := s.File.CheckAll(); err != nil {
		return err
	}
	if err := s.verifyDocuments(ctx); err != nil {
		return err
	}
	if err := s.verifyColumns(); err != nil {
		return err
	}
	return s.verifyVocabulary(ctx)
}

func (s *Segment) damagef(format string, args ...any) error {
	return checked.Damagef(s.File.Name(), format, args...)
}

func (s *Segment) verifyDocuments(ctx context.Context) error {
	var reader docstore.Reader
	defer reader.Release()
	for n := range uint32(s.Docs) {
		if err := ctx.Err(); err != nil {
			return err
		}
		doc, err := s.Document(&reader, n)
		if err != nil {
			return err
		}
		if doc.ID == "" {
			return s.damagef("document %d has no id", n)
		}
		// Repairing invalid UTF-8 can have taken a document past the limit.
		if _, err := document.Clean(doc.JSON); err != nil && len(doc.JSON) <= document.MaxBytes {
			return s.damagef("document %q: %v", doc.ID, err)
		}
	}
	return nil
}

func (s *Segment) verifyColumns() error {
	err := errors.Join(s.verifyColumn("ids", s.IDs, false), s.verifyColumn("pages", s.Pages, false), s.verifyColumn("sources", s.Sources, false))
	for i := 0; i < len(s.Fields) && err == nil; i++ {
		err = s.verifyField(s.Fields[i])
	}
	return err
}

func (s *Segment) verifyField(field *Field) error {
	lengths, err := field.Lengths()
	if err != nil {
		return err
	}
	if lengths.totals() != field.Totals {
		return s.damagef("the lengths of field %q do not add up to its totals", field.Name)
	}
	if field.Prose {
		return nil
	}
	values, err := field.Column()
	if err != nil {
		return err
	}
	return s.verifyColumn(field.Name, values, true)
}

// verifyColumn checks that values are in order, and that both look-ups agree.
func (s *Segment) verifyColumn(name string, c *column.Column, typed bool) error {
	byDoc, err := c.ByDoc()
	if err != nil {
		return err
	}
	byValue, err := c.ByValue()
	if err != nil {
		return err
	}
	var (
		key, lastKey []byte
		last         string
		entries      []uint64
	)
	for ordinal := range c.Values.Len() {
		value, err := c.Values.At(ordinal)
		if err != nil {
			return err
		}
		if typed && value == "" {
			return s.damagef("a value of column %q has no kind", name)
		}
		if typed {
			key = column.Value(value).AppendKey(key[:0])
		}
		if ordinal > 0 && cmp.Or(bytes.Compare(lastKey, key), cmp.Compare(last, value)) >= 0 {
			return s.damagef("the values of column %q are out of order", name)
		}
		last, lastKey, key = value, key, lastKey
		for doc := range byValue.Docs(ordinal, ordinal+1) {
			entries = append(entries, uint64(doc)<<32|uint64(ordinal))
		}
	}
	slices.Sort(entries)
	agree := len(entries) == byDoc.Len()
	for i := 0; agree && i < len(entries); i++ {
		agree = entries[i] == uint64(byDoc.Doc(i))<<32|uint64(byDoc.Ordinal(i)) && int(byDoc.Doc(i)) < s.Docs
	}
	if !agree {
		return s.damagef("the two look-ups of column %q disagree", name)
	}
	return nil
}

// A verifier is the memory for checking a vocabulary against its postings.
type verifier struct {
	*Segment
	stem    stemEncoder
	lists   []postings.List
	block   postings.Block
	matches []approx.Match
}

func (s *Segment) verifyVocabulary(ctx context.Context) error {
	v, seen := &verifier{Segment: s}, 0
	var terms []uint32
	for n := range uint32(s.Vocabulary.Stems()) {
		if err := ctx.Err(); err != nil {
			return err
		}
		stem, err := s.Vocabulary.Stem(n)
		if err != nil {
			return err
		}
		found, _, err := s.Vocabulary.FindStem(stem.Text)
		if err != nil {
			return err
		}
		terms, err = s.Vocabulary.StemTerms(terms[:0], n)
		if err != nil {
			return err
		}
		if found != n {
			return s.damagef("stem %q is out of order", stem.Text)
		}
		if err := v.verifyStem(n, stem, terms); err != nil {
			return err
		}
		seen += len(terms)
	}
	if seen != s.Vocabulary.Terms() {
		return s.damagef("its stems have %d terms, not %d", seen, s.Vocabulary.Terms())
	}
	return nil
}

func (v *verifier) verifyStem(n uint32, stem vocab.Stem, terms []uint32) error {
	buffers := &v.stem.terms
	buffers.list = buffers.list[:0]
	for _, t := range terms {
		first := len(buffers.list)
		term, err := v.Vocabulary.Term(t)
		if err != nil {
			return err
		}
		if err := v.verifyWord(t, term.Word); err != nil {
			return err
		}
		if err := v.read(buffers, term.Form, term.Postings); err != nil {
			return err
		}
		if term.Stem != n || term.Docs != v.stem.countDocs(buffers.list[first:], v.Docs) {
			return v.damagef("the statistics of %q disagree with its postings", term.Form)
		}
	}
	if stem.Docs != v.stem.countDocs(buffers.list, v.Docs) {
		return v.damagef("the statistics of stem %q disagree with its postings", stem.Text)
	}
	if stem.Postings == 0 {
		return nil
	}
	want := v.stem.mergeByField()
	buffers.list = buffers.list[:0]
	if err := v.read(buffers, stem.Text, stem.Postings); err != nil {
		return err
	}
	if !slices.EqualFunc(buffers.list, want, func(a, b postings.Buffer) bool {
		return a.Field == b.Field && slices.Equal(a.Docs, b.Docs) && slices.Equal(a.Freqs, b.Freqs)
	}) {
		return v.damagef("the postings of stem %q are not those of its words", stem.Text)
	}
	return nil
}

// verifyWord checks that a search for a word would find the term.
func (v *verifier) verifyWord(term uint32, word string) error {
	id, _, err := v.Vocabulary.Dictionary().Find(word)
	if err != nil {
		return err
	}
	from, to, err := v.Vocabulary.WordTerms(id)
	if err != nil {
		return err
	}
	v.matches, err = v.Vocabulary.Dictionary().Match(v.matches[:0], approx.Query{Word: word, Distance: 1})
	if err != nil {
		return err
	}
	if term < from || term >= to || !slices.Contains(v.matches, approx.Match{ID: id}) {
		return v.damagef("its dictionary does not lead to %q", word)
	}
	return nil
}

// read adds the lists at offset to into, and checks them on the way.
func (v *verifier) read(into *bufferSet, name string, offset int) (err error) {
	v.lists, err = v.Lists(v.lists[:0], offset)
	for i := 0; i < len(v.lists) && err == nil; i++ {
		err = v.readList(into.add(v.lists[i].Field), &v.lists[i], name)
	}
	return err
}

func (v *verifier) readList(buffer *postings.Buffer, list *postings.List, name string) error {
	if list.Field >= len(v.Fields) {
		return v.damagef("the postings of %q name a field that it does not have", name)
	}
	if err := list.Validate(v.Docs); err != nil {
		return fmt.Errorf("%w, in the postings of %q", err, name)
	}
	lengths, err := v.Fields[list.Field].Lengths()
	if err != nil {
		return err
	}
	for block := range list.Blocks() {
		docs, freqs := list.Decode(block, &v.block)
		bound := list.BlockBound(block)
		for i, doc := range docs {
			freq := freqs[i]
			switch {
			case lengths.Words(doc) == 0:
				return v.damagef("the postings of %q name a document without words", name)
			case !bound.Admits(freq, lengths.Content(doc)):
				return v.damagef("the postings of %q pass their bounds", name)
			}
			buffer.Docs, buffer.Freqs = append(buffer.Docs, doc), append(buffer.Freqs, freq)
		}
	}
	return nil
}
