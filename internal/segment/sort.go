package segment

import (
	"context"
	"encoding/binary"
	"maps"
	"slices"

	"github.com/nearword/nearword/internal/column"
	"github.com/nearword/nearword/internal/docstore"
	"github.com/nearword/nearword/internal/postings"
	"github.com/nearword/nearword/vocab"
)

// sortedTokens is the source that a Builder becomes: all its tokens, put in the
// order of term, field, document and position by one counting sort.
type sortedTokens struct {
	outline
	builder *Builder

	runs      []placedRun // by field, then by document
	runStarts []uint32    // for each field
	tokens    []token
	starts    []uint32 // for each term
}

type token struct{ run, position uint32 }

type placedRun struct {
	field  uint32
	length length
}

func sortTokens(ctx context.Context, b *Builder) (*sortedTokens, error) {
	b.inverters = slices.DeleteFunc(b.inverters, func(v *inverter) bool { return v == nil })
	s := &sortedTokens{outline: outline{docs: b.Docs()}, builder: b}
	s.numberFields()
	numbers, err := s.numberTerms(ctx)
	if err != nil {
		return nil, err
	}
	// Stemming and scattering need nothing of each other.
	const stemJobs = 16
	stems := make([]string, len(s.terms))
	err = b.crew.each(ctx, 1+stemJobs, func(_, job int) error {
		if job == 0 {
			s.scatter(numbers)
			return nil
		}
		for i := (job - 1) * len(stems) / stemJobs; i < job*len(stems)/stemJobs; i++ {
			stems[i] = b.analyzer.Stem(s.terms[i].Form)
		}
		return nil
	})
	s.stems = numberStems(s.terms, stems)
	return s, err
}

func (s *sortedTokens) numberFields() {
	for _, v := range s.builder.inverters {
		s.fields = slices.AppendSeq(s.fields, maps.Keys(v.fields))
	}
	slices.Sort(s.fields)
	s.fields = slices.Compact(s.fields)
	for _, v := range s.builder.inverters {
		for name, field := range v.fields {
			number, _ := slices.BinarySearch(s.fields, name)
			field.number = uint32(number)
		}
	}
}

// numberTerms merges the inverters' terms into one sorted list, and returns for
// each inverter what its terms are called there.
func (s *sortedTokens) numberTerms(ctx context.Context) (map[*inverter][]uint32, error) {
	inverters := s.builder.inverters
	sorted := make([][]vocab.Term, len(inverters))
	err := s.builder.crew.each(ctx, len(inverters), func(_, i int) error {
		v := inverters[i]
		terms := make([]vocab.Term, len(v.forms))
		for local, form := range v.forms {
			terms[local] = vocab.Term{Form: form, Word: v.analyzer.Fold(form), Stem: uint32(local)} // Stem is borrowed
		}
		slices.SortFunc(terms, vocab.CompareTerms)
		sorted[i], v.terms, v.forms = terms, nil, nil
		return nil
	})
	if err != nil {
		return nil, err
	}
	numbers, most := map[*inverter][]uint32{}, 0
	for i, v := range inverters {
		numbers[v], most = make([]uint32, len(sorted[i])), max(most, len(sorted[i]))
	}
	s.terms = make([]vocab.Term, 0, most+most/2)
	s.starts = make([]uint32, 1, cap(s.terms)+1)
	mergeTerms(sorted, func(from, index int, first bool) {
		term, v := sorted[from][index], inverters[from]
		if first {
			s.terms, s.starts = append(s.terms, term), append(s.starts, s.starts[len(s.terms)])
		}
		numbers[v][term.Stem] = uint32(len(s.terms) - 1)
		s.starts[len(s.terms)] += v.counts[term.Stem]
	})
	return numbers, nil
}

// mergeTerms visits the terms of sorted lists in order. first is false for a
// term that equals the one before it.
func mergeTerms(lists [][]vocab.Term, visit func(list, index int, first bool)) {
	next := make([]int, len(lists))
	var least []int // the lists whose next term is the least
	for {
		least = least[:0]
		for i, list := range lists {
			if next[i] == len(list) {
				continue
			}
			order := -1
			if len(least) > 0 {
				order = vocab.CompareTerms(list[next[i]], lists[least[0]][next[least[0]]])
			}
			if order < 0 {
				least = least[:0]
			}
			if order <= 0 {
				least = append(least, i)
			}
		}
		if len(least) == 0 {
			return
		}
		for n, i := range least {
			visit(i, next[i], n == 0)
			next[i]++
		}
	}
}

// scatter puts each token in its place.
func (s *sortedTokens) scatter(numbers map[*inverter][]uint32) {
	type origin struct{ chunk, run uint32 }
	chunks := s.builder.chunks
	s.runStarts = make([]uint32, len(s.fields)+1)
	for _, c := range chunks {
		for i := range c.runs {
			s.runStarts[c.runs[i].field.number+1]++
		}
	}
	for field := range s.fields {
		s.runStarts[field+1] += s.runStarts[field]
	}
	origins, next := make([]origin, s.runStarts[len(s.fields)]), slices.Clone(s.runStarts)
	for n, c := range chunks {
		for i := range c.runs {
			field := c.runs[i].field.number
			origins[next[field]] = origin{uint32(n), uint32(i)}
			next[field]++
		}
	}

	s.runs, s.tokens = make([]placedRun, len(origins)), make([]token, s.starts[len(s.terms)])
	next = slices.Clone(s.starts)
	for i, o := range origins {
		c := chunks[o.chunk]
		r, terms := &c.runs[o.run], numbers[c.inverter]
		s.runs[i] = placedRun{r.field.number, r.length}
		for data, position := c.tokens[r.start:r.end], uint32(0); len(data) > 0; {
			local, n := binary.Uvarint(data)
			gap, m := binary.Uvarint(data[n:])
			data, position = data[n+m:], position+uint32(gap)
			s.tokens[next[terms[local]]] = token{uint32(i), position}
			next[terms[local]]++
		}
	}
	for _, c := range chunks {
		c.runs, c.tokens = nil, nil
	}
}

func (s *sortedTokens) writeDocuments(_ context.Context, w *docstore.Writer) error {
	for _, c := range s.builder.chunks {
		if err := w.Write(c.blocks...); err != nil {
			return err
		}
		c.blocks = nil
	}
	return nil
}

func (s *sortedTokens) lengths(field int) ([]length, error) {
	runs := s.runs[s.runStarts[field]:s.runStarts[field+1]]
	lengths := make([]length, 0, len(runs))
	for _, r := range runs {
		if n := len(lengths); n > 0 && lengths[n-1].doc == r.length.doc {
			lengths[n-1].words += r.length.words
			lengths[n-1].content += r.length.content
		} else {
			lengths = append(lengths, r.length)
		}
	}
	return lengths, nil
}

func (s *sortedTokens) fieldColumn(field int) (*fieldColumn, error) {
	all := &fieldColumn{}
	for _, v := range s.builder.inverters {
		if local := v.fields[s.fields[field]]; local != nil {
			all.absorb(&local.column)
		}
	}
	return all, nil
}

func (s *sortedTokens) ownColumn(part int) (*column.Builder, error) { return &s.builder.own[part], nil }

func (s *sortedTokens) drafts(_ int, term uint32, into *draftSet) error {
	var (
		draft *postings.Draft
		last  uint32
	)
	for _, t := range s.tokens[s.starts[term]:s.starts[term+1]] {
		r := &s.runs[t.run]
		if draft == nil || draft.Field != int(r.field) {
			draft = into.add(int(r.field))
		}
		if n := len(draft.Docs); n == 0 || draft.Docs[n-1] != r.length.doc {
			draft.Docs, draft.Freqs, last = append(draft.Docs, r.length.doc), append(draft.Freqs, 0), 0
		}
		draft.Freqs[len(draft.Freqs)-1]++
		draft.Positions, last = binary.AppendUvarint(draft.Positions, uint64(t.position-last)), t.position
	}
	return nil
}
