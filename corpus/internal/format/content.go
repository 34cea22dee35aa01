package format

import (
	"bufio"
	"bytes"
	"cmp"
	"fmt"
	"io"

	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/internal/textfile"
)

// headBytes is how much of a file its format is recognised by.
const headBytes = 32 << 10

// SetContent undoes any compression of opened, and sets Raw. The file's Close closes opened.
func (f *File) SetContent(opened io.ReadCloser) error {
	f.closers = append(f.closers, opened)
	var content io.Reader = opened
	if f.Depth == 0 {
		content = countedReader{opened, func(n int) error {
			f.Meter.take(n)
			return f.Context.Err()
		}}
		if at, ok := opened.(io.ReaderAt); ok && f.Size > 0 {
			f.onDisk = countedReaderAt{at, f.Meter}
		}
	}
	size := headBytes
	if 0 < f.Size && f.Size < headBytes { // most files are small, and so their buffers are
		size = int(f.Size) + bytes.MinRead
	}
	for {
		stream, err := textfile.Decompress(content)
		if err != nil {
			return err
		}
		f.closers = append(f.closers, stream)
		if stream.Compression == "" {
			f.Raw = bufio.NewReaderSize(stream, size)
			return nil
		}
		f.Depth, f.onDisk, size = f.Depth+1, nil, headBytes
		if content, err = f.Meter.expand(stream, f.Depth); err != nil {
			return err
		}
	}
}

// OpenPart opens a packed part of the file, such as a member of an archive,
// under the limits on ratio and nesting.
func (f *File) OpenPart(open func() (io.ReadCloser, error)) (io.ReadCloser, error) {
	part, err := open()
	if err != nil {
		return nil, err
	}
	limited, err := f.Meter.expand(part, f.Depth+1)
	if err != nil {
		part.Close()
		return nil, err
	}
	return struct {
		io.Reader
		io.Closer
	}{limited, part}, nil
}

// Close closes all that was opened to read the file.
func (f *File) Close() {
	for _, c := range f.closers {
		c.Close() // nothing was written, so nothing can be lost
	}
}

// Text returns the content as UTF-8 text, whose lines may be as long as a document.
func (f *File) Text() (*textfile.Reader, error) {
	text, err := textfile.NewReader(f.Raw, textfile.Options{
		Encoding: cmp.Or(f.Options.Encoding, f.DeclaredEncoding),
		MaxLine:  document.MaxBytes,
		Size:     f.textSize(),
		Warn: func(line int, message string) {
			f.notUTF8 = cmp.Or(f.notUTF8, line)
			f.Warn(line, "%s", message)
		},
	})
	if err == nil {
		f.closers = append(f.closers, text)
	}
	return text, err
}

// textSize returns about how long the text of a short file is, and else 0.
func (f *File) textSize() int {
	if !f.HeadIsWhole {
		return 0
	}
	return len(f.Head) + bytes.MinRead
}

// ReadUpTo reads content, which is Raw or Text, for a format that needs all of it at
// once. It fails with tooLarge if there are more than limit bytes.
func (f *File) ReadUpTo(content io.Reader, limit int64, tooLarge error) ([]byte, error) {
	if f.Size > limit {
		return nil, tooLarge
	}
	all := bytes.NewBuffer(make([]byte, 0, f.Size+bytes.MinRead))
	n, err := all.ReadFrom(io.LimitReader(content, limit+1))
	if n > limit {
		return nil, tooLarge
	}
	return all.Bytes(), err
}

// ReaderAt returns the bytes for a format that reads them out of order. They
// are held in memory unless they lie on disk as they are.
func (f *File) ReaderAt() (*io.SectionReader, error) {
	if f.onDisk != nil {
		return io.NewSectionReader(f.onDisk, 0, f.Size), nil
	}
	data, err := f.ReadUpTo(f.Raw, maxBufferBytes,
		fmt.Errorf("it is larger than the limit of %d MiB for a file of its kind in a pipe or an archive; unpack it first", maxBufferBytes>>20))
	return io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))), err
}

// HeadLines returns the whole lines of the head that are not blank, at most n.
func (f *File) HeadLines(n int) [][]byte {
	var lines [][]byte
	for line := range bytes.Lines(f.Head) {
		text, ended := bytes.CutSuffix(line, []byte("\n"))
		if len(lines) == n || !ended && !f.HeadIsWhole {
			break
		}
		if len(bytes.TrimSpace(text)) > 0 {
			lines = append(lines, text)
		}
	}
	return lines
}
