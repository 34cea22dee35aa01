package store

import (
	"context"
	"errors"
	"io"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

// A transfer may be of any size, so it is given up when it stalls and not when it
// is slow. It still needs a deadline, or the client sets one of a few seconds.
const stallTimeout, transferTimeout = 15 * time.Second, 24 * time.Hour

var errStalled = errors.New("the transfer stalled")

// A watchdog ends a context unless it is read from now and then.
type watchdog struct {
	src   io.Reader
	timer *time.Timer
}

func watch(ctx context.Context) (_ context.Context, _ *watchdog, stop func()) {
	ctx, expire := context.WithTimeout(ctx, transferTimeout)
	ctx, cancel := context.WithCancelCause(ctx)
	w := &watchdog{timer: time.AfterFunc(stallTimeout, func() { cancel(errStalled) })}
	return ctx, w, func() {
		w.timer.Stop()
		expire()
	}
}

func (w *watchdog) Read(p []byte) (int, error) {
	w.timer.Reset(stallTimeout)
	return w.src.Read(p)
}

func (s *Store) upload(ctx context.Context, bucket jetstream.ObjectStore, name string, src io.Reader) error {
	ctx, watched, stop := watch(ctx)
	defer stop()
	watched.src = src
	chunks := &jetstream.ObjectMetaOptions{ChunkSize: uint32(min(s.room(), 128<<10))}
	_, err := bucket.Put(ctx, jetstream.ObjectMeta{Name: name, Opts: chunks}, watched)
	if err != nil && ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return err
}

// download passes an object to read, which need not read all of it.
func download(ctx context.Context, bucket jetstream.ObjectStore, name string, read func(src io.Reader, size int) error) error {
	ctx, watched, stop := watch(ctx)
	defer stop()
	object, err := bucket.Get(ctx, name)
	if err != nil {
		return err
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

func list(ctx context.Context, bucket jetstream.ObjectStore) ([]*jetstream.ObjectInfo, error) {
	ctx, cancel := context.WithTimeout(ctx, stallTimeout)
	defer cancel()
	objects, err := bucket.List(ctx)
	if errors.Is(err, jetstream.ErrNoObjectsFound) {
		return nil, nil
	}
	return objects, err
}

// remove deletes an object, which another node may have deleted already.
func remove(ctx context.Context, bucket jetstream.ObjectStore, name string) error {
	ctx, cancel := context.WithTimeout(ctx, stallTimeout)
	defer cancel()
	if err := bucket.Delete(ctx, name); !errors.Is(err, jetstream.ErrObjectNotFound) {
		return err
	}
	return nil
}
