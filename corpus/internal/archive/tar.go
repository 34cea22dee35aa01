// Package archive reads tar and zip files as if they were folders. Members are
// streamed, and nothing is unpacked to disk. It also opens the zip files that
// office documents are made of.
package archive

import (
	"archive/tar"
	"bytes"
	"errors"
	"io"
	"io/fs"

	"github.com/nearword/nearword/corpus/internal/format"
)

// IsTar recognises the header of a POSIX or GNU tar file.
func IsTar(_ *format.File, start []byte) bool {
	const at = 257
	return len(start) > at && (bytes.HasPrefix(start[at:], []byte("ustar\x00")) || bytes.HasPrefix(start[at:], []byte("ustar  \x00")))
}

// ReadTar reads each member of a tar file.
func ReadTar(f *format.File) error {
	archive := tar.NewReader(f.Raw)
	open := func() (io.ReadCloser, error) { return io.NopCloser(archive), nil }
	for {
		h, err := archive.Next()
		switch {
		case err == io.EOF:
			_, err = io.Copy(io.Discard, f.Raw) // a compressor's checksum comes last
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
		if err := f.ReadMember(format.Member{Name: h.Name, Mode: mode, Size: h.Size, Open: open}); err != nil {
			return err
		}
	}
}
