package corpus

import (
	"bytes"
	"errors"
	"io"
	"unicode"

	"github.com/nearword/nearword/internal/document"
)

// readText reads a file as one document.
func readText(f *file) error {
	if bytes.HasPrefix(f.head, []byte(`{\rtf`)) {
		f.warn(0, "RTF is indexed with its markup; save it as .docx or plain text")
	}
	text, err := f.text()
	if err != nil {
		return err
	}
	return f.readWholeText(text)
}

// readWholeText hands over text as the file's one document. Its title is the
// file's name, which is often all that people remember of it.
func (f *file) readWholeText(text io.Reader) error {
	content, err := f.readAll(text)
	if errors.Is(err, document.ErrTooLarge) && !f.named && f.layer == 0 { // a log or a dump, most likely
		f.warn(0, "passed over: %v", err)
		return passOver("too large")
	}
	if err != nil {
		return err
	}
	if content = bytes.TrimRightFunc(content, unicode.IsSpace); len(content) == 0 {
		return errEmpty
	}
	id := f.wholeID()
	if f.source == "" && f.layer == 0 { // or each text from a pipe would replace the last
		id = document.MakeID(id, 0, appendQuoted(nil, content))
	}
	w := objectWriter{buf: make([]byte, 0, len(content)+len(content)/16+256)}
	w.addString("id", id)
	if f.source != "" && !f.opts.StemIDs {
		w.addString("title", stem(f.id))
	}
	w.addText("text", content)
	return f.whole(id, w.finish())
}
