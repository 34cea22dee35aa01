package corpus

import (
	"context"
	"iter"
	"slices"
	"sync"

	"golang.org/x/sync/semaphore"

	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/internal/readhook"
)

// One goroutine lists the entries and queues a job for each. Workers parse the
// jobs in any order, and the caller takes their batches in the order of the
// queue. These bound what is parsed ahead of the caller.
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
	entry   entry
	ctx     context.Context
	batches chan []item
	spare   chan []item // batches that the caller has finished with

	batch     []item
	batchSize int
	summary   Summary // the caller's to read once batches is closed
	meter     meter
}

// send queues an item for the caller. It fails once the caller has stopped.
func (j *job) send(it item) error {
	j.batch = append(j.batch, it)
	if j.batchSize += len(it.doc.JSON); j.batchSize < batchBytes && len(j.batch) < batchItems {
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
	case <-j.ctx.Done():
	}
	return j.ctx.Err()
}

// weight is the job's share of the bytes that may be parsed ahead.
func (j *job) weight() int64 { return min(j.entry.size, fileBytesEach) }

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
		total += e.size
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
	seen, unchanged := register{digestSet{}, digestSet{}}, readhook.From(ctx).Unchanged
	enqueue := func(e entry) error {
		if e.alone = len(inputs) == 1; !e.alone {
			seen.enter(&e)
		}
		if e.err == nil && e.fingerprint != "" && unchanged(e.source, e.fingerprint) {
			e.err = errUnchanged
		}
		j := &job{entry: e, ctx: ctx, batches: make(chan []item, batchesAhead), spare: make(chan []item, batchesAhead)}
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
		j.meter = meter{progress: &p.done, size: j.entry.size, maxRatio: int64(p.opts.MaxRatio)}
		if j.ctx.Err() == nil && p.readEntry(j, j.entry, 0) == nil && len(j.batch) > 0 {
			_ = j.flush() // deliver sees the same cancellation
		}
		j.meter.finish()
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
