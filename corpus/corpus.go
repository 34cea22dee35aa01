// Package corpus turns files, folders and archives into a stream of documents.
//
// It recognises each file's format, compression and encoding, and gives every
// document an id that stays the same when the file is read again. Files are
// parsed on all cores, yet the order of the stream depends on the input alone,
// and memory does not grow with it. What is not read, or is read by a guess,
// is told in a [Summary].
package corpus

import (
	"context"
	"iter"
	"sync"
	"sync/atomic"

	"github.com/nearword/nearword/corpus/internal/format"
	"github.com/nearword/nearword/internal/document"
)

// A Reader reads documents. Progress and Summary cover all that it has read.
type Reader struct {
	opts          Options
	formats       formatTable
	formatOptions format.Options

	done, total atomic.Int64

	mu      sync.Mutex
	summary Summary
}

// NewReader returns a Reader, or says which option is wrong.
func NewReader(opts Options) (*Reader, error) {
	r := &Reader{opts: opts.withDefaults(), formats: allFormats()}
	if err := r.opts.check(); err != nil {
		return nil, err
	}
	var err error
	if r.formatOptions, err = r.opts.forFormats(); err != nil {
		return nil, err
	}
	return r, nil
}

// Documents reads the files, folders and URLs at paths, in order; "-" is
// standard input. A missing path is reported before anything is read. Each document
// is a nearword.Document, which the caller may keep.
//
// A *nearword.DocumentError says that one record or file is bad, and the stream
// goes on after it. Any other error is the last item.
func (r *Reader) Documents(ctx context.Context, paths ...string) iter.Seq2[document.Document, error] {
	return func(yield func(document.Document, error) bool) {
		inputs, err := r.inputs(paths)
		if err == nil {
			err = r.stream(ctx, inputs, yield)
		}
		if err != nil {
			yield(document.Document{}, err)
		}
	}
}

// Progress returns how many bytes of input have been read, and how many there
// are in all, which is 0 while it is unknown. Any goroutine may call it.
func (r *Reader) Progress() (done, total int64) {
	done, total = r.done.Load(), r.total.Load()
	if total > 0 {
		done = min(done, total)
	}
	return done, total
}

// Summary tells of the files that have been read to their end.
func (r *Reader) Summary() Summary {
	r.mu.Lock()
	defer r.mu.Unlock()
	var copied Summary
	copied.add(r.summary)
	return copied
}
