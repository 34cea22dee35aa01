package corpus

import (
	"archive/tar"
	"bytes"
	"errors"
	"io"
	"io/fs"
	"path"
	"strings"
)

func isTar(_ *file, start []byte) bool {
	const at = 257
	return len(start) > at && (bytes.HasPrefix(start[at:], []byte("ustar\x00")) || bytes.HasPrefix(start[at:], []byte("ustar  \x00")))
}

func readTar(f *file) error {
	archive := tar.NewReader(f.raw)
	open := func() (io.ReadCloser, error) { return io.NopCloser(archive), nil }
	for {
		h, err := archive.Next()
		switch {
		case err == io.EOF:
			_, err = io.Copy(io.Discard, f.raw) // a compressor's checksum comes last
			return err
		case err == io.ErrUnexpectedEOF:
			return errors.New("the tar archive ends too soon; is the file complete?")
		case err == tar.ErrHeader:
			return errors.New("the tar archive is damaged, and the rest of it cannot be read")
		case err != nil:
			return err
		case h.Typeflag == tar.TypeXGlobalHeader:
			continue
		}
		mode := h.FileInfo().Mode()
		if h.Typeflag == tar.TypeLink {
			mode |= fs.ModeSymlink
		}
		if err := f.readMember(h.Name, mode, h.Size, open); err != nil {
			return err
		}
	}
}

// readMember reads a file in an archive, as if the archive were a folder.
func (f *file) readMember(name string, mode fs.FileMode, size int64, open func() (io.ReadCloser, error)) error {
	if mode.IsDir() || strings.HasSuffix(name, "/") {
		return nil
	}
	name = path.Clean("/" + name)[1:]
	member := entry{name: f.name + "/" + name, id: f.id + "/" + name, size: size, source: f.source, fingerprint: f.fingerprint}
	chooser := chooser{exclude: f.opts.Exclude}
	if f.named { // one that was found has matched a pattern itself
		chooser.include = f.opts.Include
	}
	if f.named && f.alone && name != "" {
		member.id = name
	}
	if member.err = chooser.refusal(name, false); member.err == nil && !mode.IsRegular() {
		member.err = passOver("not a regular file")
	}
	member.open = func() (io.ReadCloser, error) { return f.unpacked(open) }
	if err := f.reader.readEntry(f.job, member, f.layer+1); err != nil {
		return err
	}
	return f.job.meter.check()
}

// unpacked opens a part of the file under the limits on ratio and nesting.
func (f *file) unpacked(open func() (io.ReadCloser, error)) (io.ReadCloser, error) {
	part, err := open()
	if err != nil {
		return nil, err
	}
	limited, err := f.job.meter.expand(part, f.layer+1)
	if err != nil {
		part.Close()
		return nil, err
	}
	return struct {
		io.Reader
		io.Closer
	}{limited, part}, nil
}
