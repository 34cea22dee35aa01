package textfile

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"fmt"
	"io"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
)

const (
	// sniffBytes is how much of a stream tells how it was saved.
	sniffBytes = 4096

	// maxWindow bounds zstd's memory, at the size that "zstd --long" uses.
	maxWindow = 128 << 20
)

// A Stream is the bytes of an input with one layer of compression undone.
type Stream struct {
	*bufio.Reader

	// Compression is "gzip", "zstd" or "bzip2", or empty if there was none.
	Compression string

	release func()
}

// Close frees the decompressor. It does not close the input.
func (s *Stream) Close() error {
	if s.release != nil {
		s.release()
	}
	return nil
}

// An UnsupportedError names a kind of compression that cannot be undone.
type UnsupportedError struct{ Compression string }

func (e *UnsupportedError) Error() string {
	return fmt.Sprintf("%s compression is not supported; unpack the file first", e.Compression)
}

// Decompress recognises compression by the content of src, and undoes it.
func Decompress(src io.Reader) (*Stream, error) {
	in := bufio.NewReaderSize(&sticky{src: src}, sniffBytes)
	head, err := sniff(in)
	if err != nil {
		return nil, err
	}
	s := &Stream{Reader: in, Compression: compressionOf(head)}
	var plain io.Reader
	switch s.Compression {
	case "":
		return s, nil
	case "gzip":
		plain, err = gzip.NewReader(in)
	case "bzip2":
		plain = bzip2.NewReader(in)
	case "zstd":
		var z *zstd.Decoder
		z, err = zstd.NewReader(in, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindow))
		plain, s.release = z, z.Close
	default:
		return nil, &UnsupportedError{s.Compression}
	}
	if err != nil {
		return nil, damaged(s.Compression, err)
	}
	s.Reader = bufio.NewReaderSize(&sticky{src: plain, compression: s.Compression}, sniffBytes)
	return s, nil
}

func compressionOf(head []byte) string {
	has := func(at int, magic string) bool {
		return len(head) >= at && bytes.HasPrefix(head[at:], []byte(magic))
	}
	switch {
	case has(0, "\x1f\x8b"):
		return "gzip"
	case has(0, "\x28\xb5\x2f\xfd"), has(1, "\x2a\x4d\x18") && head[0]>>4 == 5: // or a skippable frame
		return "zstd"
	case has(0, "BZh") && (has(4, "1AY&SY") || has(4, "\x17rE8P\x90")):
		return "bzip2"
	case has(0, "\xfd7zXZ\x00"):
		return "xz"
	case has(0, "7z\xbc\xaf\x27\x1c"):
		return "7z"
	case has(0, "\x1f\x9d"):
		return "LZW (.Z)"
	}
	return ""
}

// sniff returns the start of a stream without consuming it. It stops early when
// a read ends with a line, as the rest may not have been typed yet.
func sniff(in *bufio.Reader) ([]byte, error) {
	for want := 1; ; want = in.Buffered() + 1 {
		_, err := in.Peek(want)
		head, _ := in.Peek(min(in.Buffered(), sniffBytes))
		switch {
		case err != nil && err != io.EOF && len(head) == 0:
			return nil, err
		case err != nil, len(head) == sniffBytes, head[len(head)-1] == '\n':
			return head, nil
		}
	}
}

// sticky repeats the first error of src for good, because bufio forgets an
// error once it has been peeked at.
type sticky struct {
	src         io.Reader
	compression string // named in the error, if set
	err         error
}

func (s *sticky) Read(p []byte) (n int, err error) {
	if s.err == nil {
		n, s.err = s.src.Read(p)
		if s.err != nil && s.err != io.EOF && s.compression != "" {
			s.err = damaged(s.compression, s.err)
		}
	}
	return n, s.err
}

func damaged(compression string, err error) error {
	if err == io.ErrUnexpectedEOF || err == io.EOF {
		return fmt.Errorf("the %s data ends too soon; is the file complete?", compression)
	}
	return fmt.Errorf("cannot read the %s data: %w", compression, err)
}
