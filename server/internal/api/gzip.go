package api

import (
	"bytes"
	"compress/zlib"
	"io"
	"net/http"
	"strconv"
	"strings"
	"sync"

	"github.com/klauspost/compress/gzip"
)

// A compressor compresses the answers that are worth it.
type compressor struct{ writers sync.Pool }

const smallestCompressed = 1400 // less fits in one packet anyway

// compress always obeys a client that names one encoding, since Meilisearch's Go
// client then decodes the answer whatever its header says.
func (z *compressor) compress(header http.Header, r *http.Request, data []byte) []byte {
	header.Add("Vary", "Accept-Encoding")
	var (
		out bytes.Buffer
		w   io.WriteCloser
	)
	switch accepted := r.Header.Get("Accept-Encoding"); {
	case accepted == "deflate":
		header.Set("Content-Encoding", "deflate")
		w, _ = zlib.NewWriterLevel(&out, zlib.BestSpeed) // a valid level
	case accepted == "gzip" || len(data) >= smallestCompressed && acceptsGzip(accepted):
		header.Set("Content-Encoding", "gzip")
		pooled, ok := z.writers.Get().(*gzip.Writer)
		if !ok {
			pooled, _ = gzip.NewWriterLevel(nil, gzip.BestSpeed)
		}
		defer z.writers.Put(pooled)
		pooled.Reset(&out)
		w = pooled
	default:
		return data
	}
	out.Grow(len(data)/2 + 64)
	_, _ = w.Write(data) // a buffer takes everything
	_ = w.Close()
	return out.Bytes()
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
