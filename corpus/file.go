package corpus

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"

	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/internal/textfile"
)

// headBytes is how much of a file its format is recognised by.
const headBytes = 32 << 10

var errUnchanged = errors.New("unchanged")

// A file is an open entry: what a format reads from, and hands documents to.
// A format takes the content by one of raw, text, readAll and readerAt.
type file struct {
	entry
	reader *Reader
	opts   *Options
	job    *job
	layer  int // how many archives and compressors it is inside

	raw    *bufio.Reader // the bytes, decompressed
	onDisk io.ReaderAt   // the same, if they lie in a file as they are

	// head is the start of the file as UTF-8 text with "\n" line ends, and
	// short says that it is the whole file.
	head  []byte
	short bool

	format    *format
	closers   []io.Closer
	walker    document.Walker
	block     []byte // what is left of the memory that small records share
	records   int
	documents int
	notUTF8   int // the first line that was not, if any
}

// readEntry reads one file and accounts for it. It fails only if the caller
// has stopped.
func (r *Reader) readEntry(j *job, e entry, layer int) error {
	e.id = escapeInvalid(e.id)
	f := &file{entry: e, reader: r, opts: &r.opts, job: j, layer: layer}
	if e.warning != "" {
		f.warn(0, "%s", e.warning)
	}
	err := e.err
	if err == nil {
		err = f.read()
	}
	if stopped := j.ctx.Err(); stopped != nil {
		return stopped
	}
	if err != nil && layer > 0 && j.meter.check() != nil {
		return nil // it is the fault of the whole archive, which reports it
	}
	return f.account(err)
}

func (f *file) read() (err error) {
	defer func() {
		for _, c := range f.closers {
			c.Close() // nothing was written, so nothing can be lost
		}
		if fault := recover(); fault != nil { // in a library, on a damaged file
			err = fmt.Errorf("the file is damaged, or of a kind that cannot be read: %v", fault)
		}
	}()
	if f.parsed != nil {
		f.format = formatCalled(f.reader.formats, "html")
		return f.page(f.parsed)
	}
	if err := f.unpack(); err != nil {
		return err
	}
	if f.format, err = f.recognise(); err != nil {
		return err
	}
	return f.format.read(f)
}

// unpack opens the file and undoes its compression.
func (f *file) unpack() error {
	opened, err := f.open()
	if err != nil {
		return err
	}
	f.closers = append(f.closers, opened)
	var content io.Reader = opened
	if f.layer == 0 {
		content = countedReader{opened, func(n int) error { return cmp.Or(f.job.meter.take(n), f.job.ctx.Err()) }}
		if at, ok := opened.(io.ReaderAt); ok && f.size > 0 {
			f.onDisk = countedReaderAt{at, &f.job.meter}
		}
	}
	size := headBytes
	if 0 < f.size && f.size < headBytes { // most files are small, and so their buffers are
		size = int(f.size) + bytes.MinRead
	}
	for {
		stream, err := textfile.Decompress(content)
		if err != nil {
			return err
		}
		f.closers = append(f.closers, stream)
		if stream.Compression == "" {
			f.raw = bufio.NewReaderSize(stream, size)
			return nil
		}
		f.layer, f.onDisk, size = f.layer+1, nil, headBytes
		if content, err = f.job.meter.expand(stream, f.layer); err != nil {
			return err
		}
	}
}

// account puts the outcome of reading the file in the summary or the stream.
func (f *file) account(err error) error {
	summary := &f.job.summary
	if f.documents > 0 {
		summary.Read = addTally(summary.Read, Tally{f.format.name, 1, f.documents, []string{f.name}})
	}
	err = f.excuse(err)
	reason, passed := errors.AsType[passOver](err)
	switch {
	case err == errUnchanged: // whoever set the hooks counts it
	case passed:
		summary.Incomplete = summary.Incomplete || reason == errUnreadable || reason == errDenied || reason == errCutShort
		summary.PassedOver = addTally(summary.PassedOver, Tally{string(reason), 1, 0, []string{f.name}})
	case err != nil:
		return f.bad(0, withoutPath(err))
	}
	return nil
}

// excuse turns what is no fault in a folder into a reason to pass a file over.
// A named file that yields nothing gets a warning or an error instead.
func (f *file) excuse(err error) error {
	if err == nil && f.documents+f.records == 0 && !f.format.archive {
		err = errEmpty
	}
	_, unsupported := errors.AsType[*textfile.UnsupportedError](err)
	switch {
	case f.named && err == errEmpty:
		f.warn(0, "there are no documents in it")
	case f.named && err == errBinary && isOldOffice(f.head):
		return errOldOffice
	case f.named && err == errBinary && isOfficeZip(f.head):
		return errOtherOffice
	case f.named && err == errBinary:
		return errors.New("the file is binary, and in none of the formats that can be read")
	case f.named:
	case unsupported:
		return passOver("unsupported compression")
	case errors.Is(err, fs.ErrPermission):
		f.warn(0, "passed over: permission denied")
		return errDenied
	case errors.Is(err, fs.ErrNotExist):
		return passOver("removed while its folder was read")
	}
	return err
}

// text returns the content as UTF-8 text, whose lines may be as long as a document.
func (f *file) text() (*textfile.Reader, error) {
	text, err := textfile.NewReader(f.raw, textfile.Options{
		Encoding: cmp.Or(f.opts.Encoding, f.declaredEncoding),
		MaxLine:  document.MaxBytes,
		Size:     f.textSize(),
		Warn: func(line int, message string) {
			f.notUTF8 = cmp.Or(f.notUTF8, line)
			f.warn(line, "%s", message)
		},
	})
	if err == nil {
		f.closers = append(f.closers, text)
	}
	return text, err
}

// textSize returns about how long the text of a short file is, and else 0.
func (f *file) textSize() int {
	if !f.short {
		return 0
	}
	return len(f.head) + bytes.MinRead
}

// readAll reads content, which is f.raw or f.text(), for a format that needs
// all of it at once. It fails with document.ErrTooLarge past that limit.
func (f *file) readAll(content io.Reader) ([]byte, error) {
	return f.readUpTo(content, document.MaxBytes, document.ErrTooLarge)
}

func (f *file) readUpTo(content io.Reader, limit int64, tooLarge error) ([]byte, error) {
	if f.size > limit {
		return nil, tooLarge
	}
	all := bytes.NewBuffer(make([]byte, 0, f.size+bytes.MinRead))
	n, err := all.ReadFrom(io.LimitReader(content, limit+1))
	if n > limit {
		return nil, tooLarge
	}
	return all.Bytes(), err
}

// readerAt returns the bytes for a format that reads them out of order. They
// are held in memory unless they lie on disk as they are.
func (f *file) readerAt() (*io.SectionReader, error) {
	if f.onDisk != nil {
		return io.NewSectionReader(f.onDisk, 0, f.size), nil
	}
	data, err := f.readUpTo(f.raw, maxBufferBytes,
		fmt.Errorf("it is larger than the limit of %d MiB for a file of its kind in a pipe or an archive; unpack it first", maxBufferBytes>>20))
	return io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))), err
}
