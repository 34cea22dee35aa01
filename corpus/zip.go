package corpus

import (
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/nearword/nearword/internal/textfile"
)

const zipMagic = "PK\x03\x04"

// isZip leaves out the many formats that are zips inside, such as slides and
// Java's archives, whose members mean nothing alone.
func isZip(f *file, start []byte) bool {
	return bytes.HasPrefix(start, []byte(zipMagic)) && (extension(f.id) == ".zip" || f.named && !isOfficeZip(start))
}

func readZip(f *file) error {
	archive, err := f.openZip("zip archive")
	if err != nil {
		return err
	}
	warned := f.opts.Encoding != ""
	for _, member := range archive.File {
		name := f.zippedName(member)
		if name != member.Name && !warned {
			f.warn(0, "names that are not UTF-8 were read as code page 437, as in %q; the Encoding option names another", name)
			warned = true
		}
		name = strings.ReplaceAll(name, `\`, "/") // as some Windows tools write it
		open := func() (io.ReadCloser, error) { return openZipped(member) }
		if err := f.readMember(name, member.Mode(), max(0, int64(member.UncompressedSize64)), open); err != nil {
			return err
		}
	}
	return nil
}

// zippedName decodes a name that Windows has written in its DOS code page.
func (f *file) zippedName(member *zip.File) string {
	if utf8.ValidString(member.Name) {
		return member.Name
	}
	name := string(textfile.Preview([]byte(member.Name), cmp.Or(f.opts.Encoding, "cp437")))
	if strings.ContainsRune(name, utf8.RuneError) {
		return member.Name // its bytes still tell it from the others
	}
	return name
}

// openZip reads the directory of a zip, which errors call by the given kind.
func (f *file) openZip(kind string) (*zip.Reader, error) {
	content, err := f.readerAt()
	if err != nil {
		return nil, err
	}
	archive, err := zip.NewReader(content, content.Size())
	if err != nil {
		return nil, fmt.Errorf("the %s is damaged or incomplete: %w", kind, err)
	}
	return archive, nil
}

func openZipped(member *zip.File) (io.ReadCloser, error) {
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
