package segment

import (
	"cmp"
	"context"
	"io"
	"slices"

	"github.com/nearword/nearword/internal/postings"
	"github.com/nearword/nearword/vocab"
)

const (
	// minStemList is the number of documents from which a stem with several terms
	// gets lists of its own. They save a search from merging the terms' lists, and
	// give it bounds that hold for the whole stem.
	minStemList = 256

	stemsPerJob = 256
)

// writePostings writes the records of each stem's terms, and of the stem itself,
// side by side, since a search reads them together.
func (w *writer) writePostings(ctx context.Context, dst io.Writer) error {
	members, starts := vocab.GroupByStem(w.terms, len(w.stems))
	encoders := make([]stemEncoder, cap(w.crew))
	records := make([][]byte, 16*cap(w.crew)) // of the jobs of one round
	offset, err := dst.Write([]byte{0})       // an empty record, so that offset 0 means none
	for first := 0; first < len(w.stems) && err == nil; first += len(records) * stemsPerJob {
		jobs := min(len(records), (len(w.stems)-first+stemsPerJob-1)/stemsPerJob)
		stemsOf := func(job int) (from, to int) {
			return first + job*stemsPerJob, min(first+(job+1)*stemsPerJob, len(w.stems))
		}
		err = w.crew.each(ctx, jobs, func(worker, job int) (err error) {
			records[job] = records[job][:0]
			for s, to := stemsOf(job); s < to && err == nil; s++ {
				records[job], err = encoders[worker].append(records[job], w, worker, &w.stems[s], members[starts[s]:starts[s+1]])
			}
			return err
		})
		for job := 0; job < jobs && err == nil; job++ {
			from, to := stemsOf(job)
			w.place(w.stems[from:to], members[starts[from]:starts[to]], offset)
			offset += len(records[job])
			_, err = dst.Write(records[job])
		}
	}
	return err
}

// place turns offsets within a job's records, counted from 1, into offsets
// within the segment's postings.
func (w *writer) place(stems []vocab.Stem, terms []uint32, offset int) {
	for _, t := range terms {
		w.terms[t].Postings += offset - 1
	}
	for s := range stems {
		if stems[s].Postings != 0 {
			stems[s].Postings += offset - 1
		}
	}
}

// A draftSet is a list of drafts whose memory is reused.
type draftSet struct{ list []postings.Draft }

func (s *draftSet) add(field int) *postings.Draft {
	s.list = slices.Grow(s.list, 1)[:len(s.list)+1]
	draft := &s.list[len(s.list)-1]
	draft.Reset(field)
	return draft
}

// A stemEncoder is one worker's memory for encoding stems.
type stemEncoder struct {
	encoder       postings.Encoder
	terms, merged draftSet
	spare         postings.Draft
	seen          []uint32 // for each document, the last round that counted it
	round         uint32
}

func (e *stemEncoder) append(dst []byte, w *writer, worker int, stem *vocab.Stem, terms []uint32) (_ []byte, err error) {
	length := func(field int, doc uint32) uint32 { return w.lengths[field].Content(doc) }
	e.terms.list = e.terms.list[:0]
	for _, t := range terms {
		first := len(e.terms.list)
		if err := w.source.drafts(worker, t, &e.terms); err != nil {
			return nil, err
		}
		w.terms[t].Docs, w.terms[t].Postings = e.countDocs(e.terms.list[first:], w.docs), len(dst)+1
		if dst, err = e.encoder.Append(dst, e.terms.list[first:], length); err != nil {
			return nil, err
		}
	}
	if len(terms) == 1 {
		stem.Docs = w.terms[terms[0]].Docs
		return dst, nil
	}
	if stem.Docs = e.countDocs(e.terms.list, w.docs); stem.Docs < minStemList {
		return dst, nil
	}
	stem.Postings = len(dst) + 1
	return e.encoder.Append(dst, e.mergeByField(), length)
}

// countDocs returns the number of documents in any of drafts.
func (e *stemEncoder) countDocs(drafts []postings.Draft, docs int) (count int) {
	if len(drafts) == 1 {
		return len(drafts[0].Docs)
	}
	if e.seen == nil {
		e.seen = make([]uint32, docs)
	}
	e.round++
	for i := range drafts {
		for _, doc := range drafts[i].Docs {
			if e.seen[doc] != e.round {
				e.seen[doc] = e.round
				count++
			}
		}
	}
	return count
}

// mergeByField sums the frequencies of the stem's terms, the rarest terms first.
func (e *stemEncoder) mergeByField() []postings.Draft {
	slices.SortFunc(e.terms.list, func(a, b postings.Draft) int {
		return cmp.Or(cmp.Compare(a.Field, b.Field), cmp.Compare(len(a.Docs), len(b.Docs)))
	})
	e.merged.list = e.merged.list[:0]
	var sum *postings.Draft
	for i := range e.terms.list {
		next := &e.terms.list[i]
		if sum == nil || sum.Field != next.Field {
			sum = e.merged.add(next.Field)
		}
		e.spare.Sum(sum, next)
		*sum, e.spare = e.spare, *sum
	}
	return e.merged.list
}
