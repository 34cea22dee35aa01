package collection

import (
	"bytes"
	"errors"
	"io"

	"github.com/nearword/nearword/corpus/internal/format"
	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/internal/textfile"
)

// IsSMART recognises ".I" with an id, and then another marker. Manual pages
// have such lines too, but do not start with them.
func IsSMART(f *format.File) bool {
	lines := f.HeadLines(2)
	if len(lines) < 2 {
		return false
	}
	first, id := smartMarker(lines[0])
	second, _ := smartMarker(lines[1])
	return first == 'I' && len(bytes.Fields(id)) == 1 && second != 0
}

// smartMarker returns the letter of a line like ".T", or 0, and the line's text.
func smartMarker(line []byte) (letter byte, text []byte) {
	if len(line) < 2 || line[0] != '.' || line[1] < 'A' || line[1] > 'Z' || len(line) > 2 && line[2] > ' ' {
		return 0, line
	}
	return line[1], bytes.TrimSpace(line[2:])
}

// smartField names the field of a marker; "" for those that are not text.
func smartField(letter byte) string {
	switch letter {
	case 'T':
		return "title"
	case 'A':
		return "author"
	case 'B', 'S':
		return "source"
	case 'K', 'M':
		return "keywords"
	case 'U': // OHSUMED's judgements use this, and not .I
		return "id"
	case 'X', 'N', 'C', 'P': // citations, the typist's note, category codes, the kind of publication
		return ""
	}
	return "text"
}

// A smartRecord is the record being read.
type smartRecord struct {
	record
	id         []byte
	line, size int
	field      string // that lines are added to
}

// ReadSMART reads records that start at ".I", whose fields start at lines such as ".T".
func ReadSMART(f *format.File) error {
	text, err := f.Text()
	if err != nil {
		return err
	}
	var r smartRecord
	for {
		line, err := text.ReadLine()
		switch {
		case err == io.EOF:
			return r.finish(f)
		case errors.Is(err, textfile.ErrLongLine):
			r.size += document.MaxBytes + 1
		case err != nil:
			return f.ErrorAt(text.Line()+1, "%w", err)
		}
		letter, rest := smartMarker(line)
		switch {
		case letter == 'I':
			if err := r.finish(f); err != nil {
				return err
			}
			r.reset()
			r.id, r.line, r.size, r.field = append(r.id[:0], rest...), text.Line(), 0, "text"
		case r.line > 0:
			r.addLine(letter, rest)
		case len(bytes.TrimSpace(line)) > 0:
			return f.ErrorAt(text.Line(), "a SMART file must start with a line like \".I 1\"")
		}
	}
}

func (r *smartRecord) addLine(letter byte, text []byte) {
	if letter != 0 {
		next := smartField(letter)
		// A field that comes again in the abstract is a line of the abstract
		// that happens to start like a marker, as in Cranfield.
		if r.field != "text" || !r.has("text") || !r.has(next) {
			r.field = next
		}
	}
	if r.size += len(text) + 1; r.field == "" || r.size > document.MaxBytes || letter != 0 && len(text) == 0 {
		return
	}
	r.add(r.field, text)
	r.add(r.field, []byte("\n"))
}

func (r *smartRecord) finish(f *format.File) error {
	switch {
	case r.line == 0:
		return nil
	case r.size > document.MaxBytes:
		return f.Reject(r.line, document.ErrTooLarge)
	case !r.has("id"):
		r.add("id", r.id)
	}
	return r.emit(f, r.line, "there is no id after .I")
}
