package archive

import (
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/nearword/nearword/corpus/internal/format"
	"github.com/nearword/nearword/internal/textfile"
)

// HasZipMagic reports whether a file starts as a zip file does.
func HasZipMagic(start []byte) bool { return bytes.HasPrefix(start, []byte("PK\x03\x04")) }

// IsZip recognises a zip archive. It leaves out the many formats that are zip files
// inside, such as slides and Java's archives, whose members mean nothing alone.
func IsZip(f *format.File, start []byte) bool {
	return HasZipMagic(start) && (format.Extension(f.ID) == ".zip" || f.Named && !IsOfficeZip(start))
}

// ReadZip reads each member of a zip file.
func ReadZip(f *format.File) error {
	archive, err := OpenZip(f, "zip archive")
	if err != nil {
		return err
	}
	warned := f.Options.Encoding != ""
	for _, member := range archive.File {
		name := memberName(f, member)
		if name != member.Name && !warned {
			f.Warn(0, "names that are not UTF-8 were read as code page 437, as in %q; the Encoding option names another", name)
			warned = true
		}
		name = strings.ReplaceAll(name, `\`, "/") // as some Windows tools write it
		open := func() (io.ReadCloser, error) { return OpenMember(member) }
		size := max(0, int64(member.UncompressedSize64))
		if err := f.ReadMember(format.Member{Name: name, Mode: member.Mode(), Size: size, Open: open}); err != nil {
			return err
		}
	}
	return nil
}

// memberName decodes a name that Windows has written in its DOS code page.
func memberName(f *format.File, member *zip.File) string {
	if utf8.ValidString(member.Name) {
		return member.Name
	}
	name := string(textfile.Preview([]byte(member.Name), cmp.Or(f.Options.Encoding, "cp437")))
	if strings.ContainsRune(name, utf8.RuneError) {
		return member.Name // its bytes still tell it from the others
	}
	return name
}

// OpenZip reads the directory of a zip, which errors call by the given kind.
func OpenZip(f *format.File, kind string) (*zip.Reader, error) {
	content, err := f.ReaderAt()
	if err != nil {
		return nil, err
	}
	archive, err := zip.NewReader(content, content.Size())
	if err != nil {
		return nil, fmt.Errorf("the %s is damaged or incomplete: %w", kind, err)
	}
	return archive, nil
}

// OpenMember opens a member of a zip file, or says what to do if it cannot be read.
func OpenMember(member *zip.File) (io.ReadCloser, error) {
	const encrypted = 1
	if member.Flags&encrypted != 0 {
		return nil, errors.New("it is encrypted; unpack the archive with its password first")
	}
	content, err := member.Open()
	if err == zip.ErrAlgorithm {
		err = fmt.Errorf("it is compressed by zip's method %d, and only Deflate can be read; unpack the archive first", member.Method)
	}
	return content, err
}
