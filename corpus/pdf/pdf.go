// Package pdf reads the text of PDF files. It is apart from package corpus
// because it adds megabytes to a program: it holds PDFium, Chrome's PDF engine,
// compiled to WebAssembly.
//
// Each file is read in a sandbox of its own that has no files, no network, and
// bounded memory and time, so no file can crash or hang the program.
package pdf

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"runtime"
	"sync"
	"time"

	"github.com/klippa-app/go-pdfium"
	"github.com/klippa-app/go-pdfium/webassembly"
	"github.com/tetratelabs/wazero"
	"github.com/tetratelabs/wazero/api"
	"github.com/tetratelabs/wazero/experimental"
)

const (
	defaultTimeout = 2 * time.Minute
	sandboxMemory  = 1 << 30
	wasmPageSize   = 64 << 10
)

// A Reader reads PDF files, several at a time if asked. Its zero value is ready
// and costs nothing: the engine is compiled, in a few seconds, for the first file.
type Reader struct {
	// Timeout is the limit on the time for one file; two minutes if zero.
	Timeout time.Duration

	mu   sync.Mutex
	pool pdfium.Pool
}

// ReadPDF returns the title that a file declares, if any, and the text of each
// page. A page that is an image has none.
func (r *Reader) ReadPDF(ctx context.Context, data []byte) (title string, pages []string, err error) {
	pool, err := r.start()
	if err != nil {
		return "", nil, fmt.Errorf("starting the PDF engine: %w", err)
	}
	sandbox, err := pool.GetInstanceWithContext(ctx)
	if err != nil {
		return "", nil, cmp.Or(ctx.Err(), err)
	}
	limit := cmp.Or(r.Timeout, defaultTimeout)
	ctx, cancel := context.WithTimeoutCause(ctx, limit, fmt.Errorf("the PDF takes longer to read than the limit of %v", limit))
	defer cancel()
	killed := make(chan struct{})
	spare := context.AfterFunc(ctx, func() {
		sandbox.Kill()
		close(killed)
	})
	title, pages, err = readText(sandbox, data)
	if !spare() {
		<-killed
		return "", nil, context.Cause(ctx)
	}
	sandbox.Kill() // unlike Close, this runs no more code in a sandbox that may be corrupt
	return title, pages, err
}

func (r *Reader) start() (pdfium.Pool, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.pool != nil {
		return r.pool, nil
	}
	cores := runtime.GOMAXPROCS(0)
	var err error
	r.pool, err = webassembly.Init(webassembly.Config{
		Context:  experimental.WithCompilationWorkers(context.Background(), cores),
		MaxTotal: cores,
		FSConfig: wazero.NewFSConfig(), // without it, the host's root is mounted
		Stdout:   io.Discard,
		Stderr:   io.Discard,
		RuntimeConfig: wazero.NewRuntimeConfig().
			WithCoreFeatures(api.CoreFeaturesV2 | experimental.CoreFeaturesExceptionHandling).
			WithMemoryLimitPages(sandboxMemory / wasmPageSize).
			WithCloseOnContextDone(true),
	})
	return r.pool, err
}

// Close frees the engine. No call of ReadPDF may be under way.
func (r *Reader) Close() error {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.pool == nil {
		return nil
	}
	pool := r.pool
	r.pool = nil
	return pool.Close()
}
