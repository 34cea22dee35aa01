package collection

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/nearword/nearword/corpus/internal/format"
	"github.com/nearword/nearword/corpus/internal/table"
	"github.com/nearword/nearword/internal/textfile"
)

// msmarcoFields names the cells after the id in a line of passages or of
// documents, and returns nil for any other line.
func msmarcoFields(line []byte) []string {
	if bytes.HasSuffix(line, []byte("\t")) && bytes.Count(line, []byte("\t")) == 2 {
		line = line[:len(line)-1]
	}
	_, rest, _ := bytes.Cut(line, []byte("\t"))
	switch tabs := bytes.Count(line, []byte("\t")); {
	case tabs == 1:
		return []string{"text"}
	case tabs == 3 && line[0] == 'D' && bytes.HasPrefix(rest, []byte("http")):
		return []string{"url", "title", "text"}
	}
	return nil
}

// IsMSMARCO recognises lines of an id, a tab and prose, with no header. A name
// that promises no table needs more evidence, and a few bad lines are tolerated.
func IsMSMARCO(f *format.File) bool {
	lines := f.HeadLines(20)
	if len(lines) == 0 || f.Options.Header > 0 || f.Options.Delimiter != 0 {
		return false
	}
	fields := msmarcoFields(lines[0])
	ids, words := map[string]bool{}, 0
	for _, line := range lines {
		id, text, found := bytes.Cut(line, []byte("\t"))
		if found && len(bytes.Fields(id)) == 1 {
			ids[string(id)] = true
			words += len(bytes.Fields(text))
		}
	}
	id, text, _ := bytes.Cut(lines[0], []byte("\t"))
	header := format.IsIDName(string(id)) || len(bytes.Fields(text)) < 5 && !numberedAlike(id, lines[min(1, len(lines)-1)])
	if fields == nil || header || !ids[string(id)] || id[0] == '"' {
		return false
	}
	if slices.Contains([]string{".tsv", ".tab"}, format.Extension(f.ID)) {
		return len(ids)*2 > len(lines) && !table.IsNumber(string(text))
	}
	enough := 10
	if f.Named {
		enough = 2
	}
	return len(ids) >= enough && len(ids)*10 >= len(lines)*9 && words >= 2*len(lines) && (f.Named || words >= 10*len(lines))
}

// numberedAlike reports whether line starts with an id that differs from id
// only in its number.
func numberedAlike(id, line []byte) bool {
	const digits = "0123456789"
	other, _, _ := bytes.Cut(line, []byte("\t"))
	return bytes.ContainsAny(id, digits) && bytes.Equal(bytes.TrimRight(id, digits), bytes.TrimRight(other, digits))
}

// ReadMSMARCO reads lines of an id, a tab and text, in which quotes mean nothing.
func ReadMSMARCO(f *format.File) error {
	text, err := f.Text()
	if err != nil {
		return err
	}
	fields := []string{"text"}
	if lines := f.HeadLines(1); len(lines) > 0 && len(msmarcoFields(lines[0])) > 1 {
		fields = msmarcoFields(lines[0])
	}
	var w format.ObjectWriter
	for {
		line, err := text.ReadLine()
		switch {
		case err == io.EOF:
			return nil
		case errors.Is(err, textfile.ErrLongLine):
		case err != nil:
			return f.ErrorAt(text.Line()+1, "%w", err)
		case len(bytes.TrimSpace(line)) == 0:
			continue
		default:
			err = writeMSMARCO(&w, idField(f.Options.IDField), fields, line)
		}
		if err != nil {
			err = f.Reject(text.Line(), err)
		} else {
			err = f.EmitRecord(text.Line(), w.Finish())
		}
		if err != nil {
			return err
		}
	}
}

func writeMSMARCO(w *format.ObjectWriter, idName string, fields []string, line []byte) error {
	cells := bytes.SplitN(line, []byte("\t"), 1+len(fields))
	id := bytes.TrimSpace(cells[0])
	switch {
	case len(cells) <= len(fields):
		return fmt.Errorf("the line has no tab before its %s; if the file is not ids and texts, set the Format option", fields[len(cells)-1])
	case len(id) == 0:
		return errors.New("there is no id before the tab")
	}
	w.Reset()
	w.AddText(idName, id)
	for i, name := range fields {
		w.AddText(name, bytes.TrimSpace(cells[1+i]))
	}
	return nil
}
