package store

import (
	"cmp"
	"context"
	"errors"
	"io"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

// A bucket is an object store. A transfer may be of any size, so it is given up
// when it stalls for longer than patience, and not when it is slow.
type bucket struct {
	jetstream.ObjectStore
	patience time.Duration
}

// Writes wait for bodies, so one whose server has failed is soon tried again.
const bodyPatience, snapshotPatience = 5 * time.Second, 20 * time.Second

// transferTimeout is there because without a deadline the client sets a short one.
const transferTimeout = 24 * time.Hour

var errStalled = errors.New("the transfer stalled")

// A watchdog ends a context unless it is read from now and then.
type watchdog struct {
	src      io.Reader
	timer    *time.Timer
	patience time.Duration
}

func (b bucket) watch(ctx context.Context) (_ context.Context, _ *watchdog, stop func()) {
	ctx, expire := context.WithTimeout(ctx, transferTimeout)
	ctx, cancel := context.WithCancelCause(ctx)
	w := &watchdog{patience: b.patience, timer: time.AfterFunc(b.patience, func() { cancel(errStalled) })}
	return ctx, w, func() {
		w.timer.Stop()
		expire()
	}
}

func (w *watchdog) Read(p []byte) (int, error) {
	w.timer.Reset(w.patience)
	return w.src.Read(p)
}

func (b bucket) upload(ctx context.Context, name string, src io.Reader, room int) error {
	ctx, watched, stop := b.watch(ctx)
	defer stop()
	watched.src = src
	chunks := &jetstream.ObjectMetaOptions{ChunkSize: uint32(min(room, 128<<10))}
	_, err := b.Put(ctx, jetstream.ObjectMeta{Name: name, Opts: chunks}, watched)
	if err != nil && ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return err
}

// download passes an object to read, which need not read all of it.
func (b bucket) download(ctx context.Context, name string, read func(src io.Reader, size int) error) error {
	ctx, watched, stop := b.watch(ctx)
	defer stop()
	object, err := b.Get(ctx, name)
	if err != nil {
		return cmp.Or(context.Cause(ctx), err)
	}
	info, err := object.Info()
	if err != nil {
		return errors.Join(err, object.Close())
	}
	// An object's Read does not notice that its context has ended, and a pipe's can.
	src, dst := io.Pipe()
	context.AfterFunc(ctx, func() { dst.CloseWithError(context.Cause(ctx)) })
	go func() {
		defer object.Close()
		_, err := io.Copy(dst, object)
		dst.CloseWithError(err)
	}()
	watched.src = src
	return read(watched, int(info.Size))
}

func (b bucket) list(ctx context.Context) ([]*jetstream.ObjectInfo, error) {
	ctx, cancel := context.WithTimeout(ctx, b.patience)
	defer cancel()
	objects, err := b.List(ctx)
	if errors.Is(err, jetstream.ErrNoObjectsFound) {
		return nil, nil
	}
	return objects, err
}

// remove deletes an object, which another node may have deleted already.
func (b bucket) remove(ctx context.Context, name string) error {
	ctx, cancel := context.WithTimeout(ctx, b.patience)
	defer cancel()
	if err := b.Delete(ctx, name); !errors.Is(err, jetstream.ErrObjectNotFound) {
		return err
	}
	return nil
}
