package api

import (
	"bytes"
	"compress/zlib"
	"context"
	"errors"
	"io"
	"mime"
	"net/http"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/klauspost/compress/gzip"

	"github.com/nearword/nearword/server/internal/budget"
	"github.com/nearword/nearword/server/internal/params"
	"github.com/nearword/nearword/server/internal/payload"
	"github.com/nearword/nearword/server/internal/problem"
)

// The limits on a body, beside Options.MaxBody.
const (
	maxSmallBody = 4 << 20 // of any that is not documents
	maxRatio     = 500     // of decompressed to sent bytes, past maxSmallBody
	maxValues    = 200_000 // in the JSON of a search, whose parsing costs far more by the value than by the byte
)

// decompressorCost is about the bytes of a decompressor's window and tables.
const decompressorCost = 64 << 10

// readBody reads all of a route's body as UTF-8, and charges it to a claim.
func (a *API) readBody(c *call, route route, claim *budget.Claim) error {
	limit, types := min(a.options.MaxBody, maxSmallBody), []string{jsonType}
	if route.takes&takesDocuments != 0 {
		limit, types = a.options.MaxBody, []string{jsonType, "application/x-ndjson", "text/csv"}
	}
	header := c.r.Header.Get("Content-Type")
	mediaType, options, err := mime.ParseMediaType(header)
	switch {
	case header == "":
		return problem.New(http.StatusUnsupportedMediaType, "missing_content_type", "The Content-Type header is missing: expected one of %s.", params.List(types))
	case err != nil || !slices.Contains(types, mediaType):
		return problem.New(http.StatusUnsupportedMediaType, "invalid_content_type", "The Content-Type is `%.80s`: expected one of %s.", header, params.List(types))
	case c.r.ContentLength > limit:
		return tooLarge(limit)
	}
	received, err := receive(c, claim, limit)
	switch {
	case problem.As(err) != nil:
		return err
	case err != nil && problem.As(context.Cause(c.ctx)) != nil:
		return context.Cause(c.ctx) // it was evicted
	case errors.Is(err, os.ErrDeadlineExceeded):
		return problem.New(http.StatusRequestTimeout, "request_timeout", "The body stalled for %v, or came at less than %d KiB a second.", a.options.Timeout, slowestRate>>10)
	case err != nil:
		return problem.Invalid("malformed_payload", "The body cannot be read: %v.", err)
	}
	_ = c.client.control.SetReadDeadline(time.Time{}) // its passing would cancel the request
	c.client.working()
	c.mediaType = mediaType

	if c.body, err = payload.Text(received, options["charset"]); err != nil {
		return err
	}
	if len(bytes.TrimSpace(c.body)) == 0 {
		return problem.Invalid("missing_payload", "The body is empty, but must be `%s`.", mediaType)
	}
	if route.takes&takesWrite != 0 {
		claim.Pin() // a write that was stopped now might or might not be saved
	} else if _, values := params.Count(c.body); values > maxValues {
		return problem.Invalid("bad_request", "The body is past the limit of %d JSON values.", maxValues)
	}
	return claim.Grow(int64(max(len(c.body)-len(received), 0))) // as UTF-8 it may be longer
}

func tooLarge(limit int64) error {
	return problem.New(http.StatusRequestEntityTooLarge, "payload_too_large", "The body is past the limit of %d bytes.", limit)
}

// receive returns a body, decompressed. It takes memory as bytes arrive, whatever
// length was announced.
func receive(c *call, claim *budget.Claim, limit int64) (_ []byte, err error) {
	c.client.waiting()
	wire := c.client.reader(c.r.Body)
	src := io.Reader(wire)
	if encoding := strings.ToLower(c.r.Header.Get("Content-Encoding")); encoding != "" && encoding != "identity" {
		if err := claim.Grow(decompressorCost); err != nil {
			return nil, err
		}
		defer claim.Shrink(decompressorCost)
		// The limit is on the wire too, since endless blocks may decompress to nothing.
		if src, err = decompress(http.MaxBytesReader(nil, io.NopCloser(wire), limit), encoding); err != nil {
			return nil, err
		}
		src = &ratioGuard{src: src, wire: wire}
	}
	body := budget.NewBuffer(claim)
	body.Limit(limit, tooLarge(limit))
	_, err = body.ReadFrom(src)
	if _, past := errors.AsType[*http.MaxBytesError](err); past {
		return nil, tooLarge(limit)
	} else if err != nil {
		return nil, err
	}
	return body.Take(), nil
}

func decompress(src io.Reader, encoding string) (io.Reader, error) {
	switch encoding {
	case "gzip", "x-gzip":
		return gzip.NewReader(src)
	case "deflate":
		return zlib.NewReader(src)
	}
	return nil, problem.New(http.StatusUnsupportedMediaType, "invalid_content_type", "The Content-Encoding `%.40s` is not supported: use `gzip` or `deflate`.", encoding)
}

// A ratioGuard fails once a body has grown too far beyond what was sent.
type ratioGuard struct {
	src  io.Reader
	wire *pacedReader
	read int64
}

func (g *ratioGuard) Read(into []byte) (int, error) {
	n, err := g.src.Read(into)
	if g.read += int64(n); g.read > maxSmallBody && g.read > maxRatio*g.wire.moved {
		return n, problem.New(http.StatusRequestEntityTooLarge, "payload_too_large", "The body is compressed past the limit of %d to 1.", maxRatio)
	}
	return n, err
}
