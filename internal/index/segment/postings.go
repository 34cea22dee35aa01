package segment

import (
	"cmp"
	"context"
	"io"
	"slices"

	"github.com/nearword/nearword/internal/index/intern"
	"github.com/nearword/nearword/internal/index/postings"
)

// Stems are encoded in parallel, but the file is written in order, and a record's
// offset depends on all before it. So each job encodes some stems into memory of its
// own, with offsets from its start. A round of jobs is then written in order, and the
// offsets are rebased. The bytes do not depend on the number of workers.

const (
	// minStemList is the number of documents from which a stem with several terms
	// gets lists of its own. They save a search from merging the terms' lists, and
	// give it bounds that hold for the whole stem.
	minStemList = 256

	// A job ends at this many stems or about this many postings, and a round of
	// jobs is all that waits in memory to be written.
	stemsPerJob    = 256
	postingsPerJob = 32 << 10
	jobsPerWorker  = 16
)

// A stemJob encodes the records of the stems [from, to).
type stemJob struct {
	from, to int
	records  []byte
}

// writePostings writes the records of each stem's terms, and of the stem itself,
// side by side, since a search reads them together.
func (w *writer) writePostings(ctx context.Context, dst io.Writer) error {
	w.members, w.starts = intern.Group(len(w.terms), len(w.stems), func(term int) uint32 { return w.terms[term].Stem })
	encoders := make([]stemEncoder, cap(w.workers))
	offset, err := dst.Write([]byte{0}) // an empty record, so that offset 0 means none
	if err != nil {
		return err
	}
	for round := range slices.Chunk(w.planJobs(), jobsPerWorker*cap(w.workers)) {
		err := w.workers.each(ctx, len(round), func(worker, i int) error { return encoders[worker].run(w, worker, &round[i]) })
		if err != nil {
			return err
		}
		for i, job := range round {
			if _, err := dst.Write(job.records); err != nil {
				return err
			}
			w.rebase(job, offset)
			offset += len(job.records)
			round[i].records = nil
		}
	}
	_, err = dst.Write(make([]byte, postings.Slack))
	return err
}

func (w *writer) planJobs() (jobs []stemJob) {
	from, work := 0, 0
	for s := range w.stems {
		for _, t := range w.termsOf(s, s+1) {
			work += w.terms[t].Docs
		}
		if to := s + 1; to == len(w.stems) || to-from == stemsPerJob || work >= postingsPerJob {
			jobs = append(jobs, stemJob{from: from, to: to})
			from, work = to, 0
		}
	}
	return jobs
}

// termsOf returns the terms of the stems [from, to).
func (w *writer) termsOf(from, to int) []uint32 { return w.members[w.starts[from]:w.starts[to]] }

// rebase turns offsets within a job's records, counted from 1, into offsets
// within the segment's postings.
func (w *writer) rebase(job stemJob, offset int) {
	for _, t := range w.termsOf(job.from, job.to) {
		w.terms[t].Postings += offset - 1
	}
	for s := job.from; s < job.to; s++ {
		if w.stems[s].Postings != 0 {
			w.stems[s].Postings += offset - 1
		}
	}
}

// A bufferSet is a list of buffers whose memory is reused.
type bufferSet struct{ list []postings.Buffer }

// reset empties the set. It lets go of large buffers, or in time every slot in
// the list would hold the memory of a common word.
func (s *bufferSet) reset() {
	for i, d := range s.list {
		if i > 0 && cap(d.Docs)+cap(d.Gaps) > postingsPerJob {
			s.list[i] = postings.Buffer{}
		}
	}
	s.list = s.list[:0]
}

func (s *bufferSet) add(field int) *postings.Buffer {
	s.list = slices.Grow(s.list, 1)[:len(s.list)+1]
	buffer := &s.list[len(s.list)-1]
	buffer.Reset(field)
	return buffer
}

// A stemEncoder is one worker's memory for encoding stems.
type stemEncoder struct {
	encoder       postings.Encoder
	records       []byte // of the job at hand
	terms, merged bufferSet
	spare         postings.Buffer
	seen          []uint32 // for each document, the last round that counted it
	round         uint32
}

func (e *stemEncoder) run(w *writer, worker int, job *stemJob) (err error) {
	e.records = e.records[:0]
	for s := job.from; s < job.to && err == nil; s++ {
		err = e.encodeStem(w, worker, s)
	}
	job.records = slices.Clone(e.records)
	return err
}

func (e *stemEncoder) encodeStem(w *writer, worker, s int) error {
	stem, terms := &w.stems[s], w.termsOf(s, s+1)
	e.terms.reset()
	for _, t := range terms {
		first := len(e.terms.list)
		if err := w.source.buffers(worker, t, &e.terms); err != nil {
			return err
		}
		buffers := e.terms.list[first:]
		w.terms[t].Docs, w.terms[t].Postings = e.countDocs(buffers, w.docs), len(e.records)+1
		if err := e.encode(w, buffers); err != nil {
			return err
		}
	}
	if len(terms) == 1 {
		stem.Docs = w.terms[terms[0]].Docs
		return nil
	}
	stem.Docs = e.countDocs(e.terms.list, w.docs)
	if stem.Docs < minStemList {
		return nil
	}
	stem.Postings = len(e.records) + 1
	return e.encode(w, e.mergeByField())
}

func (e *stemEncoder) encode(w *writer, buffers []postings.Buffer) (err error) {
	e.records, err = e.encoder.Append(e.records, buffers, func(field int, doc uint32) uint32 { return w.lengths[field].Content(doc) })
	return err
}

// countDocs returns the number of documents in any of buffers.
func (e *stemEncoder) countDocs(buffers []postings.Buffer, docs int) (count int) {
	if len(buffers) == 1 {
		return len(buffers[0].Docs)
	}
	if e.seen == nil {
		e.seen = make([]uint32, docs)
	}
	e.round++
	for i := range buffers {
		for _, doc := range buffers[i].Docs {
			if e.seen[doc] != e.round {
				e.seen[doc] = e.round
				count++
			}
		}
	}
	return count
}

// mergeByField sums the frequencies of the stem's terms, the rarest terms first.
func (e *stemEncoder) mergeByField() []postings.Buffer {
	slices.SortFunc(e.terms.list, func(a, b postings.Buffer) int {
		return cmp.Or(cmp.Compare(a.Field, b.Field), cmp.Compare(len(a.Docs), len(b.Docs)))
	})
	e.merged.reset()
	var sum *postings.Buffer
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
