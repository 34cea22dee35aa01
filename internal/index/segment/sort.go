package segment

import (
	"context"
	"encoding/binary"
	"slices"
	"strings"

	"github.com/nearword/nearword/internal/index/column"
	"github.com/nearword/nearword/internal/index/docstore"
	"github.com/nearword/nearword/internal/index/intern"
	"github.com/nearword/nearword/internal/index/postings"
	"github.com/nearword/nearword/vocab"
)

// The simple way to invert documents is to keep a growing list for each term. That
// makes millions of small allocations, and workers would have to share the lists.
//
// Instead each worker appends its tokens to one flat stream, and counts them by term.
// The counts say where each term's tokens start in one array, so a single pass puts
// every token in its final slot: a counting sort by term. That sort is stable, and the
// pass takes the tokens by field and then by document. Each term's tokens are thus in
// the order of field, document and position without one comparison.

// sortedTokens is the source that a Builder becomes: all its tokens, put in the
// order of term, field, document and position by one counting sort.
type sortedTokens struct {
	outline
	builder *Builder

	runs      []placedRun // by field, then by document
	runStarts []uint32    // for each field
	tokens    []token
	spans     []span // of each term's tokens
}

type (
	token struct{ run, position uint32 }
	span  struct{ start, end uint32 }
)

type placedRun struct {
	field  uint32
	length length
}

func sortTokens(ctx context.Context, b *Builder) (*sortedTokens, error) {
	b.inverters = slices.DeleteFunc(b.inverters, func(v *inverter) bool { return v == nil })
	s := &sortedTokens{outline: outline{analysis: b.analysis, docs: b.Docs()}, builder: b}
	s.numberFields()
	spans := s.allot()

	// Placing the tokens needs nothing of sorting and stemming the terms.
	const stemJobs = 16
	forms := &b.lexicon.forms
	var order []uint32
	stems := make([]string, forms.Len())
	jobs := []func(){
		func() { s.scatter(s.placeRuns(), spans) },
		func() { order = s.sortTerms() },
	}
	for job := range stemJobs {
		jobs = append(jobs, func() {
			for n := job * len(stems) / stemJobs; n < (job+1)*len(stems)/stemJobs; n++ {
				stems[n] = b.analyzer.Stem(forms.At(uint32(n)))
			}
		})
	}
	err := b.workers.each(ctx, len(jobs), func(_, i int) error {
		jobs[i]()
		return nil
	})
	if err != nil {
		return nil, err
	}

	s.spans = make([]span, len(order))
	for term, n := range order {
		s.spans[term], s.terms[term].Docs = spans[n], int(spans[n].end-spans[n].start)
	}
	s.stems = numberStems(s.terms, func(term uint32) string { return stems[order[term]] })
	b.lexicon.forms = intern.Table{}
	return s, nil
}

func (s *sortedTokens) numberFields() {
	for _, v := range s.builder.inverters {
		for local := range v.fields {
			s.fields = append(s.fields, v.names.At(uint32(local)))
		}
	}
	slices.Sort(s.fields)
	s.fields = slices.Compact(s.fields)
	for _, v := range s.builder.inverters {
		for local := range v.fields {
			number, _ := slices.BinarySearch(s.fields, v.names.At(uint32(local)))
			v.fields[local].number = uint32(number)
		}
	}
}

// allot makes room for the tokens, and returns for each form of the lexicon an
// empty span where its own are to go.
func (s *sortedTokens) allot() []span {
	spans := make([]span, s.builder.lexicon.forms.Len())
	for _, v := range s.builder.inverters {
		for _, term := range v.terms {
			spans[term.number].end += term.tokens
		}
		*v = inverter{names: v.names, fields: v.fields} // the rest has done its work
	}
	var total uint32
	for n := range spans {
		count := spans[n].end
		spans[n] = span{total, total}
		total += count
	}
	s.tokens = make([]token, total)
	return spans
}

// sortTerms lists the terms in order, and returns each one's number in the lexicon.
func (s *sortedTokens) sortTerms() []uint32 {
	forms := &s.builder.lexicon.forms
	words := make([]string, forms.Len())
	for n := range words {
		words[n] = s.builder.analyzer.Fold(forms.At(uint32(n)))
	}
	order := intern.Order(len(words),
		func(n uint32) string { return words[n] },
		func(a, b uint32) int { return strings.Compare(forms.At(a), forms.At(b)) })
	s.terms = make([]vocab.Term, len(order))
	for term, n := range order {
		s.terms[term] = vocab.Term{Form: forms.At(n), Word: words[n]}
	}
	return order
}

// An origin is where a run was made.
type origin struct{ chunk, run uint32 }

// placeRuns puts the runs in order.
func (s *sortedTokens) placeRuns() []origin {
	s.runStarts = make([]uint32, len(s.fields)+1)
	for _, c := range s.builder.chunks {
		for _, r := range c.runs {
			s.runStarts[c.inverter.fields[r.field].number+1]++
		}
	}
	for field := range s.fields {
		s.runStarts[field+1] += s.runStarts[field]
	}
	s.runs = make([]placedRun, s.runStarts[len(s.fields)])
	origins, next := make([]origin, len(s.runs)), slices.Clone(s.runStarts)
	for n, c := range s.builder.chunks {
		for i, r := range c.runs {
			field := c.inverter.fields[r.field].number
			s.runs[next[field]], origins[next[field]] = placedRun{field, r.length}, origin{uint32(n), uint32(i)}
			next[field]++
		}
	}
	return origins
}

// scatter adds each token to the span of its form.
func (s *sortedTokens) scatter(origins []origin, spans []span) {
	for i, o := range origins {
		c := s.builder.chunks[o.chunk]
		r, position := &c.runs[o.run], uint32(0)
		for data := c.tokens[r.start:r.end]; len(data) > 0; {
			form, n := binary.Uvarint(data)
			gap, m := binary.Uvarint(data[n:])
			data, position = data[n+m:], position+uint32(gap)
			s.tokens[spans[form].end] = token{uint32(i), position}
			spans[form].end++
		}
	}
	for _, c := range s.builder.chunks {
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
		if local, ok := v.names.Find([]byte(s.fields[field])); ok {
			all.absorb(&v.fields[local].column)
		}
	}
	return all, nil
}

func (s *sortedTokens) ownColumn(own ownColumn) (*column.Builder, error) {
	return &s.builder.own[own], nil
}

func (s *sortedTokens) buffers(_ int, term uint32, into *bufferSet) error {
	var (
		buffer *postings.Buffer
		last   uint32
	)
	for _, t := range s.tokens[s.spans[term].start:s.spans[term].end] {
		r := &s.runs[t.run]
		if buffer == nil || buffer.Field != int(r.field) {
			buffer = into.add(int(r.field))
		}
		if n := len(buffer.Docs); n == 0 || buffer.Docs[n-1] != r.length.doc {
			buffer.Docs, buffer.Freqs, last = append(buffer.Docs, r.length.doc), append(buffer.Freqs, 0), 0
		}
		buffer.Freqs[len(buffer.Freqs)-1]++
		buffer.Gaps, last = append(buffer.Gaps, t.position-last), t.position
	}
	return nil
}
