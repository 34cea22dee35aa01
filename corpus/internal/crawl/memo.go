package crawl

import (
	"bytes"
	"compress/flate"
	"encoding/base64"
	"io"
	"strings"
	"sync"
)

// A fingerprint is text that starts with a tag, and one with an unknown tag
// matches no page. A change to the fields, or to how links are found, needs a new tag.
//
// After memoTag comes the base64 of a digest and a deflate stream. That holds the
// other fields of a memo in order, separated by zero bytes. After digestTag comes only
// the digest, for a page whose memo is too large: it is parsed every time.
const (
	memoTag   = "m1:"
	digestTag = "d1:"

	maxMemo       = 1 << 20
	maxPackedMemo = 32 << 10 // every section of a page carries it
)

// A digest is the start of the SHA-256 of a body.
type digest [16]byte

// A memo is all that a crawl needs of a page besides its text. It travels in the
// page's fingerprint, so that a later crawl need not parse the page.
//
// A crawl that merely skipped unchanged pages would miss their links, and take the
// pages behind them for gone. With the memo it follows the same links, in the same
// order, and drops the same copies as a crawl that parses everything.
type memo struct {
	digest digest
	role   string // see visit.role
	kind   string // see contentType.kind
	validators
	base, canonical string   // as the page writes them
	links           []string // each once, in order, as what follows the origin's slash
}

// A memoCodec makes fingerprints, on one goroutine, and parses them, on any. Its zero value works.
type memoCodec struct {
	compressor    *flate.Writer
	decompressors sync.Pool
}

// A decompressor is the memory that parsing a fingerprint takes.
type decompressor struct {
	stream io.Reader
	text   bytes.Buffer
}

func (c *memoCodec) fingerprint(m *memo) string {
	fields := append([]string{m.role, m.kind, m.etag, m.modified, m.base, m.canonical}, m.links...)
	text := strings.Join(fields, "\x00")
	if len(text) <= maxMemo && strings.Count(text, "\x00") == len(fields)-1 {
		if packed := c.compress(text); len(packed) <= maxPackedMemo {
			return memoTag + base64.RawStdEncoding.EncodeToString(append(m.digest[:], packed...))
		}
	}
	return digestTag + base64.RawStdEncoding.EncodeToString(m.digest[:])
}

// compress cannot fail: the level is valid, and a buffer takes every write.
func (c *memoCodec) compress(text string) []byte {
	if c.compressor == nil {
		c.compressor, _ = flate.NewWriter(nil, flate.DefaultCompression)
	}
	var packed bytes.Buffer
	c.compressor.Reset(&packed)
	_, _ = io.WriteString(c.compressor, text)
	_ = c.compressor.Close()
	return packed.Bytes()
}

// decompress undoes compress, within the limit.
func (c *memoCodec) decompress(packed []byte) (text string, ok bool) {
	e, reused := c.decompressors.Get().(*decompressor)
	if !reused {
		e = &decompressor{stream: flate.NewReader(bytes.NewReader(nil))}
	}
	defer c.decompressors.Put(e)
	e.text.Reset()
	err := e.stream.(flate.Resetter).Reset(bytes.NewReader(packed), nil)
	if err == nil {
		_, err = e.text.ReadFrom(io.LimitReader(e.stream, maxMemo+1))
	}
	return e.text.String(), err == nil && e.text.Len() <= maxMemo
}

// parse returns the memo in a fingerprint, or nil if it holds none.
func (c *memoCodec) parse(fingerprint string) *memo {
	encoded, tagged := strings.CutPrefix(fingerprint, memoTag)
	data, err := base64.RawStdEncoding.DecodeString(encoded)
	if !tagged || err != nil || len(data) < len(digest{}) {
		return nil
	}
	text, ok := c.decompress(data[len(digest{}):])
	f := strings.Split(text, "\x00")
	if !ok || len(f) < 6 {
		return nil
	}
	return &memo{
		digest: digest(data), role: f[0], kind: f[1], validators: validators{f[2], f[3]},
		base: f[4], canonical: f[5], links: f[6:],
	}
}
