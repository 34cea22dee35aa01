package api

import (
	"io"
	"net/http"
	"strconv"
	"strings"
	"sync"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zlib"
)

const smallestCompressed = 1400 // less fits in one packet anyway

// encodingFor returns the Content-Encoding for an answer of some size, or "". It
// always obeys a client that names one encoding, since Meilisearch's Go client
// then decodes the answer whatever its header says.
func encodingFor(r *http.Request, size int64) string {
	switch accepted := r.Header.Get("Accept-Encoding"); {
	case accepted == "deflate" || accepted == "gzip":
		return accepted
	case size >= smallestCompressed && acceptsGzip(accepted):
		return "gzip"
	}
	return ""
}

func acceptsGzip(header string) bool {
	for item := range strings.SplitSeq(strings.ToLower(header), ",") {
		if name, weight, _ := strings.Cut(item, ";"); strings.TrimSpace(name) == "gzip" {
			q, err := strconv.ParseFloat(strings.TrimPrefix(strings.TrimSpace(weight), "q="), 64)
			return err != nil || q > 0
		}
	}
	return false
}

// compressors keeps writers for use again, since each has about a megabyte of tables.
type compressors struct{ gzip, deflate sync.Pool }

type resettableWriter interface {
	io.WriteCloser
	Reset(io.Writer)
}

// A compressor goes back to its pool when it is closed.
type compressor struct {
	resettableWriter
	pool *sync.Pool
}

// open returns a writer that compresses into dst.
func (z *compressors) open(encoding string, dst io.Writer) io.WriteCloser {
	pool := &z.gzip
	if encoding == "deflate" {
		pool = &z.deflate
	}
	w, ok := pool.Get().(resettableWriter)
	switch {
	case ok:
		w.Reset(dst)
	case encoding == "deflate":
		w, _ = zlib.NewWriterLevel(dst, zlib.BestSpeed) // a valid level
	default:
		w, _ = gzip.NewWriterLevel(dst, gzip.BestSpeed)
	}
	return compressor{w, pool}
}

func (c compressor) Close() error {
	err := c.resettableWriter.Close()
	c.Reset(io.Discard) // or the pool would keep the answer alive
	c.pool.Put(c.resettableWriter)
	return err
}
