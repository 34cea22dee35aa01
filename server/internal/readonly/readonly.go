// Package readonly serves one index that something else writes.
package readonly

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"reflect"
	"sync/atomic"
	"time"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/internal/bug"
	"github.com/nearword/nearword/server/internal/api"
	"github.com/nearword/nearword/server/internal/keys"
	"github.com/nearword/nearword/server/internal/settings"
	"github.com/nearword/nearword/server/internal/task"
	"github.com/nearword/nearword/server/internal/view"
)

const (
	uid             = "default"
	refreshInterval = 200 * time.Millisecond
)

// A Backend is an api.Backend without tasks.
type Backend struct {
	index *nearword.Index
	alias string
	keys  []keys.Key
	log   *slog.Logger

	current atomic.Pointer[state]
	stop    context.CancelFunc
	stopped chan struct{}
}

type state struct {
	view      *view.Index
	settings  nearword.Settings
	documents int
	fault     error
}

// New returns a backend that follows the index's commits until it is closed. The
// index is listed as "default", and also answers to alias.
func New(index *nearword.Index, alias string, log *slog.Logger) (*Backend, error) {
	ctx, stop := context.WithCancel(context.Background())
	b := &Backend{index: index, alias: alias, keys: keys.Defaults(), log: log, stop: stop, stopped: make(chan struct{})}
	first, err := b.look(ctx, state{})
	if err != nil {
		stop()
		return nil, err
	}
	b.current.Store(&first)
	go b.follow(ctx)
	return b, nil
}

// Close leaves the index open.
func (b *Backend) Close() error {
	b.stop()
	<-b.stopped
	return nil
}

func (b *Backend) follow(ctx context.Context) {
	defer close(b.stopped)
	for {
		select {
		case <-ctx.Done():
			return
		case <-time.After(refreshInterval):
		}
		last := *b.current.Load()
		next := last
		err := bug.Catch(func() (err error) {
			next, err = b.look(ctx, last)
			return err
		})
		next.fault = err
		switch {
		case ctx.Err() != nil:
			return
		case err != nil && last.fault == nil:
			b.log.Error("cannot read the latest commit; serving the one before", "error", err, bug.Attr(err))
		case err == nil && last.fault != nil:
			b.log.Info("the latest commit can be read again")
		}
		b.current.Store(&next)
	}
}

// look picks up any new commit, and describes the index anew if that may be needed.
func (b *Backend) look(ctx context.Context, last state) (state, error) {
	if err := b.index.Refresh(); err != nil {
		return last, err
	}
	engine, err := b.index.Settings()
	_, total, listErr := b.index.List(ctx, 0, 0)
	if err := cmp.Or(err, listErr); err != nil || last.view != nil && last.fault == nil && total == last.documents && reflect.DeepEqual(engine, last.settings) {
		return last, err
	}
	now := time.Now().UTC()
	ix := &view.Index{Reader: view.Local{Index: b.index}, UID: uid, CreatedAt: now, UpdatedAt: now, Settings: settings.FromEngine(engine), AnyField: true}
	if last.view != nil {
		ix.CreatedAt = last.view.CreatedAt
	}
	if err := offer(ctx, ix, engine.IDField, total); err != nil {
		return last, err
	}
	return state{view: ix, settings: engine, documents: total}, nil
}

func (b *Backend) Index(name string) *view.Index {
	if name != uid && name != b.alias {
		return nil
	}
	return b.current.Load().view
}

func (b *Backend) Indexes() []*view.Index          { return []*view.Index{b.Index(uid)} }
func (b *Backend) Keys() []keys.Key                { return b.keys }
func (b *Backend) Tasks() []task.Record            { return nil }
func (b *Backend) Task(uint64) (task.Record, bool) { return task.Record{}, false }

func (b *Backend) Status() api.Status {
	return api.Status{ReadOnly: true, Fault: b.current.Load().fault}
}

func (b *Backend) Submit(context.Context, task.Task) (task.Entry, error) {
	return task.Entry{}, errors.ErrUnsupported
}

func (b *Backend) Wait(context.Context, uint64) (task.Record, error) {
	return task.Record{}, errors.ErrUnsupported
}
