package prose

import (
	"bytes"
	"errors"
	"io"
	"unicode"

	"github.com/nearword/nearword/corpus/internal/format"
	"github.com/nearword/nearword/internal/document"
)

// ReadText reads a file as one document.
func ReadText(f *format.File) error {
	if bytes.HasPrefix(f.Head, []byte(`{\rtf`)) {
		f.Warn(0, "RTF is indexed with its markup; save it as .docx or plain text")
	}
	text, err := f.Text()
	if err != nil {
		return err
	}
	return EmitText(f, text)
}

// EmitText emits text as the file's one document. Its title is the
// file's name, which is often all that people remember of it.
func EmitText(f *format.File, text io.Reader) error {
	content, err := f.ReadUpTo(text, document.MaxBytes, document.ErrTooLarge)
	if errors.Is(err, document.ErrTooLarge) && !f.Named && f.Depth == 0 { // a log or a dump, most likely
		f.Warn(0, "passed over: %v", err)
		return format.Skip("too large")
	}
	if err != nil {
		return err
	}
	if content = bytes.TrimRightFunc(content, unicode.IsSpace); len(content) == 0 {
		return format.ErrEmpty
	}
	id := f.WholeID()
	if f.Source == "" && f.Depth == 0 { // or each text from a pipe would replace the last
		id = document.MakeID(id, 0, format.AppendQuoted(nil, content))
	}
	var w format.ObjectWriter
	w.Grow(len(content) + len(content)/16 + 256)
	w.AddString("id", id)
	if f.Source != "" && !f.Options.NameAsID {
		w.AddString("title", format.Stem(f.ID))
	}
	w.AddText("text", content)
	return f.EmitWhole(id, w.Finish())
}
