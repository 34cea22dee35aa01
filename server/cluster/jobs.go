package cluster

import (
	"context"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	"golang.org/x/sync/errgroup"

	"github.com/nearword/nearword/internal/bug"
)

// A background job that panics starts again after restartPause. The node is unhealthy
// for somewhat longer, so that it stays so if the job keeps failing.
const restartPause, panicMemory = time.Second, 5 * time.Second

type jobPanic struct {
	err error
	at  time.Time
}

// spawn runs jobs until the node leaves.
func (n *node) spawn(jobs ...func(context.Context)) {
	ctx, stop := context.WithCancel(context.Background())
	var running sync.WaitGroup
	for _, job := range jobs {
		running.Go(func() { n.supervise(ctx, job) })
	}
	n.onLeave(func() {
		stop()
		for _, s := range n.shards {
			s.runner.Stop() // a job may be waiting for a shard that waits for another's result
		}
		running.Wait()
	})
}

func (n *node) supervise(ctx context.Context, job func(context.Context)) {
	for ctx.Err() == nil {
		err := n.guard(func() { job(ctx) })
		if err == nil {
			return
		}
		n.lastPanic.Store(&jobPanic{err, time.Now()})
		sleep(ctx, restartPause)
	}
}

// jobFault returns the bug that has lately stopped a background job, or nil.
func (n *node) jobFault() error {
	if last := n.lastPanic.Load(); last != nil && time.Since(last.at) < panicMemory {
		return last.err
	}
	return nil
}

// guard calls work. If that panics, guard logs the bug with its stack and returns it.
func (n *node) guard(work func()) error {
	err := bug.Catch(func() error {
		work()
		return nil
	})
	if err != nil {
		n.log.Error("a job of the cluster failed", "error", err, bug.Attr(err))
	}
	return err
}

// A workGroup is an errgroup in which a panic becomes the error of its goroutine.
type workGroup struct{ *errgroup.Group }

func newWorkGroup(ctx context.Context) (workGroup, context.Context) {
	group, ctx := errgroup.WithContext(ctx)
	return workGroup{group}, ctx
}

func (g workGroup) Go(work func() error) { g.Group.Go(func() error { return bug.Catch(work) }) }

// subscribe passes messages to handle, one at a time, until the node leaves.
func (n *node) subscribe(subject string, handle nats.MsgHandler) error {
	subscription, err := n.conn.Subscribe(subject, func(message *nats.Msg) {
		_ = n.guard(func() { handle(message) })
	})
	if err == nil {
		n.onLeave(func() { _ = subscription.Unsubscribe() }) // fails only if the connection is closed
	}
	return err
}
