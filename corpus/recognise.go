package corpus

import (
	"bytes"
	"cmp"
	"io"
	"slices"

	"github.com/nearword/nearword/corpus/internal/format"
	"github.com/nearword/nearword/internal/textfile"
)

// Names often lie: web sites export text as ".xlsx", and JSON Lines as ".json". So the
// evidence is taken from the strongest to the weakest: the magic bytes of a binary
// format, the format that the user asked for, a signature in the text, the name, and
// last a guess. Only a named file gets the guess. In a folder it would turn notes
// that happen to have commas into tables.

// recognise chooses the file's format, and sets its Head if it is text.
func (t formatTable) recognise(f *format.File, askedName string) (*format.Format, error) {
	start, err := f.Raw.Peek(f.Raw.Size())
	if len(start) == 0 {
		if err == io.EOF {
			err = format.ErrEmpty
		}
		return nil, err
	}
	asked := t.called(askedName)
	if asked != nil && asked.Magic != nil && f.Named {
		return asked, nil
	}
	if binary := t.first(func(c *format.Format) bool { return c.Magic != nil && c.Magic(f, start) }); binary != nil {
		return binary, nil
	}
	f.HeadIsWhole = err == io.EOF
	f.Head = textfile.Preview(start, cmp.Or(f.Options.Encoding, f.DeclaredEncoding))
	switch {
	case f.HeadIsWhole && len(bytes.TrimSpace(f.Head)) == 0:
		return nil, format.ErrEmpty
	case asked != nil && asked.Magic == nil && (f.Named || !isBinary(f.Head)):
		return asked, nil
	}
	return t.recogniseUnasked(f)
}

func (t formatTable) recogniseUnasked(f *format.File) (*format.Format, error) {
	ext := format.Extension(f.ID)
	byName := cmp.Or(
		t.called(f.DeclaredFormat),
		t.first(func(c *format.Format) bool { return slices.Contains(c.Extensions, ext) }),
	)
	binaryName := byName != nil && byName.Magic != nil
	if isBinary(f.Head) {
		if binaryName {
			return byName, nil // it will say how the file is damaged
		}
		return nil, errBinary
	}
	if signed := t.first(func(c *format.Format) bool { return c.Signature != nil && c.Signature(f) }); signed != nil {
		return signed, nil
	}
	if byName != nil && !binaryName {
		return byName, nil
	}
	guessed := t.first(func(c *format.Format) bool { return f.Named && c.Resembles != nil && c.Resembles(f) })
	return cmp.Or(guessed, &t[len(t)-1]), nil
}

// isBinary reports whether the start of a file has more control characters
// than a text would have by accident. Compressed data has one in ten.
func isBinary(head []byte) bool {
	head = head[:min(len(head), 4096)]
	controls := 0
	for _, c := range head {
		if c < ' ' && (c < '\b' || c > '\r') && c != '\x1b' {
			controls++
		}
	}
	return controls > 1+len(head)/100 || bytes.HasPrefix(head, []byte("%PDF-"))
}
