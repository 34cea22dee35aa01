package api

import (
	"bytes"
	"compress/zlib"
	"errors"
	"io"
	"mime"
	"net/http"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/klauspost/compress/gzip"

	"github.com/nearword/nearword/server/internal/params"
	"github.com/nearword/nearword/server/internal/payload"
	"github.com/nearword/nearword/server/internal/problem"
)

// The limits on a body, beside Options.MaxBody.
const (
	maxSmallBody = 4 << 20  // of any that is not documents
	maxRatio     = 500      // of decompressed to sent bytes, past maxSmallBody
	slowestRate  = 16 << 10 // bytes a second, once the time-out has passed
)

// allowance is how long n bytes may take to travel.
func (a *API) allowance(n int) time.Duration {
	return a.options.Timeout + time.Duration(n/(slowestRate/1000))*time.Millisecond
}

// setDeadlines bounds a request whose body is never read, or whose answer is a
// file. It does nothing where the server that we are mounted in has no deadlines.
func (a *API) setDeadlines(w http.ResponseWriter, r *http.Request) {
	const largeFile = 16 << 20
	control := http.NewResponseController(w)
	if r.ContentLength != 0 {
		_ = control.SetReadDeadline(time.Now().Add(a.options.Timeout))
	}
	_ = control.SetWriteDeadline(time.Now().Add(a.allowance(largeFile)))
}

// readBody reads all of a body of one of the given media types, as UTF-8.
func (a *API) readBody(c *call, limit int64, types ...string) error {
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
	wire := &pacedReader{api: a, src: c.r.Body, control: http.NewResponseController(c.w), start: time.Now()}
	body, err := a.readAll(c, wire, limit)
	switch {
	case errors.Is(err, os.ErrDeadlineExceeded):
		return problem.New(http.StatusRequestTimeout, "request_timeout", "The body stalled for %v, or came at less than %d KiB a second.", a.options.Timeout, slowestRate>>10)
	case problem.As(err) != nil:
		return err
	case err != nil:
		return problem.Invalid("malformed_payload", "The body cannot be read: %v.", err)
	}
	_ = wire.control.SetReadDeadline(time.Time{}) // its passing would cancel the request
	if body, err = payload.Text(body, options["charset"]); err != nil {
		return err
	}
	if len(bytes.TrimSpace(body)) == 0 {
		return problem.Invalid("missing_payload", "The body is empty, but must be `%s`.", mediaType)
	}
	c.body, c.mediaType = body, mediaType
	return nil
}

func tooLarge(limit int64) error {
	return problem.New(http.StatusRequestEntityTooLarge, "payload_too_large", "The body is past the limit of %d bytes.", limit)
}

// readAll takes memory as bytes arrive, whatever length was announced.
func (a *API) readAll(c *call, wire *pacedReader, limit int64) (_ []byte, err error) {
	src, err := decompress(wire, c.r.Header.Get("Content-Encoding"))
	if err != nil {
		return nil, err
	}
	var chunks [][]byte
	for size, step := int64(0), int64(1<<10); err == nil; step = min(2*step, 1<<20) {
		if !a.bodies.take(step) {
			return nil, problem.Unavailable("too_many_requests", "Too many large bodies are being sent at once.")
		}
		c.charged += step
		chunk := make([]byte, 0, step)
		for n := 0; err == nil && len(chunk) < cap(chunk); chunk = chunk[:len(chunk)+n] {
			n, err = src.Read(chunk[len(chunk):cap(chunk)])
		}
		if chunks, size = append(chunks, chunk), size+int64(len(chunk)); size > limit {
			return nil, tooLarge(limit)
		}
		if size > maxSmallBody && size > maxRatio*int64(wire.read) {
			return nil, problem.New(http.StatusRequestEntityTooLarge, "payload_too_large", "The body is compressed past the limit of %d to 1.", maxRatio)
		}
	}
	if err != io.EOF {
		return nil, err
	}
	return bytes.Join(chunks, nil), nil
}

func decompress(src io.Reader, encoding string) (io.Reader, error) {
	switch strings.ToLower(encoding) {
	case "", "identity":
		return src, nil
	case "gzip", "x-gzip":
		return gzip.NewReader(src)
	case "deflate":
		return zlib.NewReader(src)
	}
	return nil, problem.New(http.StatusUnsupportedMediaType, "invalid_content_type", "The Content-Encoding `%.40s` is not supported: use `gzip` or `deflate`.", encoding)
}

// A pacedReader fails once its sender stalls or falls behind.
type pacedReader struct {
	api     *API
	src     io.Reader
	control *http.ResponseController
	start   time.Time
	read    int
}

func (p *pacedReader) Read(into []byte) (int, error) {
	if int64(p.read) > p.api.options.MaxBody { // as with endless blocks that decompress to nothing
		return 0, tooLarge(p.api.options.MaxBody)
	}
	wait := min(p.api.options.Timeout, p.api.allowance(p.read)-time.Since(p.start))
	_ = p.control.SetReadDeadline(time.Now().Add(wait))
	n, err := p.src.Read(into)
	p.read += n
	return n, err
}
