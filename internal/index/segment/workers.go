package segment

import (
	"context"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/nearword/nearword/internal/index/checked"
)

// A workerPool bounds the jobs that run at once, over all calls of each. It holds the
// numbers of its idle workers, by which a job can find memory to reuse.
type workerPool chan int

func newWorkerPool(size int) workerPool {
	p := make(workerPool, size)
	for worker := range size {
		p <- worker
	}
	return p
}

// each runs job for every i below n, and stops at the first failure.
func (p workerPool) each(ctx context.Context, n int, job func(worker, i int) error) error {
	group, ctx := errgroup.WithContext(ctx)
	var next atomic.Int64
	for range min(n, cap(p)) {
		group.Go(func() error {
			for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
				if err := ctx.Err(); err != nil {
					return err
				}
				worker := <-p
				err := protect(func() error { return job(worker, i) })
				p <- worker
				if err != nil {
					return err
				}
			}
			return nil
		})
	}
	return group.Wait()
}

// do runs one job, once a worker is idle.
func (p workerPool) do(ctx context.Context, job func() error) error {
	return p.each(ctx, 1, func(_, _ int) error { return job() })
}

// protect keeps a panic on one of the writer's goroutines from ending the process.
// Which input had a memory fault is not known here; verifying them tells.
func protect(job func() error) error { return checked.Protect("a segment that is being merged", job) }
