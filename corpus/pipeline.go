package corpus

import (
	"context"
	"iter"
	"slices"
	"sync"

	"golang.org/x/sync/semaphore"

	"github.com/nearword/nearword/corpus/internal/format"
	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/internal/readhook"
)

// Files are parsed on all cores, yet their documents come out in a fixed order. One
// goroutine lists the entries and queues a job for each. Workers parse the jobs at
// their own pace, each into a channel of its own, and the caller drains those
// channels in the order of the queue.
//
// A worker that is too far ahead blocks on its channel. That cannot deadlock, because
// workers take jobs in the same order: the job that the caller waits for was taken
// before any job that is blocked.

// These bound what is parsed ahead of the caller.
const (
	batchItems    = 512
	batchBytes    = 256 << 10
	batchesAhead  = 4  // for each job
	jobsAhead     = 32 // for each worker, so that one slow file stalls nobody
	fileBytesEach = 8 << 20
)

// An item is a document or, if err is set, a bad one.
type item struct {
	doc document.Document
	err error
}

// A job is the reading of one entry, with all that is nested in it.
type job struct {
	format.Job
	reader  *Reader
	entry   entry
	batches chan []item
	spare   chan []item // batches that the caller has finished with

	batch     []item
	batchSize int
	summary   Summary // the caller's to read once batches is closed
}

func (r *Reader) newJob(ctx context.Context, e entry) *job {
	j := &job{reader: r, entry: e, batches: make(chan []item, batchesAhead), spare: make(chan []item, batchesAhead)}
	j.Job = format.Job{Context: ctx, Options: &r.formatOptions, Meter: format.NewMeter(&r.done, e.Size, r.opts.MaxRatio), Sink: j}
	return j
}

// Warn adds a warning to the summary.
func (j *job) Warn(message string) { j.summary.warn(message) }

// Send queues an item for the caller. It fails once the caller has stopped.
func (j *job) Send(doc document.Document, bad error) error {
	j.batch = append(j.batch, item{doc, bad})
	if j.batchSize += len(doc.JSON); j.batchSize < batchBytes && len(j.batch) < batchItems {
		return nil
	}
	size, err := len(j.batch), j.flush()
	select {
	case j.batch = <-j.spare:
	default:
		j.batch = make([]item, 0, size)
	}
	j.batchSize = 0
	return err
}

func (j *job) flush() error {
	select {
	case j.batches <- j.batch:
	case <-j.Context.Done():
	}
	return j.Context.Err()
}

// weight is the job's share of the bytes that may be parsed ahead.
func (j *job) weight() int64 { return min(j.entry.Size, fileBytesEach) }

// A pipeline is one call of Documents.
type pipeline struct {
	*Reader
	queue, work chan *job
	room        *semaphore.Weighted
	err         error // of listing; set before queue is closed
}

// stream yields the items of inputs, and returns the error that ends them.
func (r *Reader) stream(ctx context.Context, inputs []input, yield func(document.Document, error) bool) error {
	var running sync.WaitGroup
	if !slices.ContainsFunc(inputs, func(in input) bool { return in.blocks }) {
		defer running.Wait()
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()

	threads := r.opts.Threads
	p := &pipeline{
		Reader: r,
		queue:  make(chan *job, threads*jobsAhead),
		work:   make(chan *job, threads*jobsAhead),
		room:   semaphore.NewWeighted(int64(threads+1) * fileBytesEach),
	}
	running.Go(func() {
		var measuring sync.WaitGroup
		measuring.Go(func() { r.measure(ctx, inputs) })
		p.err = p.list(ctx, inputs)
		close(p.work)
		measuring.Wait()
		close(p.queue)
	})
	for range threads {
		running.Go(p.parse)
	}
	return p.deliver(ctx, yield)
}

// measure adds up the size of the inputs, if all of them have one.
func (r *Reader) measure(ctx context.Context, inputs []input) {
	var total int64
	add := func(e entry) error {
		total += e.Size
		return nil
	}
	for _, in := range inputs {
		if !in.sized || in.list(ctx, add) != nil {
			return
		}
	}
	r.total.Add(total)
}

func (p *pipeline) list(ctx context.Context, inputs []input) error {
	seen, unchanged := deduplicator{digestSet{}, digestSet{}}, readhook.From(ctx).Unchanged
	enqueue := func(e entry) error {
		if e.alone = len(inputs) == 1; !e.alone {
			seen.add(&e)
		}
		if e.err == nil && e.Fingerprint != "" && unchanged(e.Source, e.Fingerprint) {
			e.err = errUnchanged
		}
		j := p.newJob(ctx, e)
		if err := p.room.Acquire(ctx, j.weight()); err != nil {
			return err
		}
		select {
		case p.queue <- j:
			p.work <- j
			return nil
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	for _, in := range inputs {
		if err := in.list(ctx, enqueue); err != nil {
			return err
		}
	}
	return nil
}

func (p *pipeline) parse() {
	for j := range p.work {
		if j.Context.Err() == nil && j.readEntry(j.entry, 0) == nil && len(j.batch) > 0 {
			_ = j.flush() // deliver sees the same cancellation
		}
		j.Meter.Finish()
		close(j.batches)
	}
}

func (p *pipeline) deliver(ctx context.Context, yield func(document.Document, error) bool) error {
	for j := range receive(ctx, p.queue) {
		for batch := range receive(ctx, j.batches) {
			for _, it := range batch {
				if !yield(it.doc, it.err) {
					return nil
				}
			}
			clear(batch)
			select {
			case j.spare <- batch[:0]:
			default:
			}
		}
		if ctx.Err() != nil {
			break
		}
		p.room.Release(j.weight())
		p.mu.Lock()
		p.summary.add(j.summary)
		p.mu.Unlock()
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	return p.err
}

// receive ranges over a channel until it is closed or ctx is done.
func receive[T any](ctx context.Context, c <-chan T) iter.Seq[T] {
	return func(yield func(T) bool) {
		for ctx.Err() == nil {
			select {
			case v, ok := <-c:
				if !ok || !yield(v) {
					return
				}
			case <-ctx.Done():
			}
		}
	}
}
