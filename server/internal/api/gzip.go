package api

import (
	"bytes"
	"net/http"
	"strconv"
	"strings"
	"sync"

	"github.com/klauspost/compress/gzip"
)

// A compressor compresses the answers that are worth it.
type compressor struct{ writers sync.Pool }

const smallestCompressed = 1400 // less fits in one packet anyway

func (z *compressor) compress(header http.Header, r *http.Request, data []byte) []byte {
	header.Add("Vary", "Accept-Encoding")
	if len(data) < smallestCompressed || !acceptsGzip(r.Header.Get("Accept-Encoding")) {
		return data
	}
	w, ok := z.writers.Get().(*gzip.Writer)
	if !ok {
		w, _ = gzip.NewWriterLevel(nil, gzip.BestSpeed) // a valid level
	}
	defer z.writers.Put(w)
	out := bytes.NewBuffer(make([]byte, 0, len(data)/2))
	w.Reset(out)
	_, _ = w.Write(data) // a buffer takes everything
	_ = w.Close()
	header.Set("Content-Encoding", "gzip")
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
