package table

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/nearword/nearword/corpus/internal/format"
	"github.com/nearword/nearword/internal/document"
)

// maxSharedStringsXML bounds the one part of a workbook that is held in memory.
const maxSharedStringsXML = 512 << 20

// sharedStrings holds the texts that a workbook's cells refer to by number.
type sharedStrings struct {
	text strings.Builder
	ends []uint32
}

func (s *sharedStrings) read(d *xml.Decoder) error {
	for {
		_, err := nextElement(d, "si")
		if err == io.EOF {
			return nil
		} else if err != nil {
			return err
		}
		text, err := cellContent(d, "si")
		if err != nil {
			return err
		}
		s.text.WriteString(text)
		s.ends = append(s.ends, uint32(s.text.Len()))
	}
}

func (s *sharedStrings) at(index string) (string, error) {
	i, err := strconv.Atoi(index)
	if err != nil || i < 0 || i >= len(s.ends) {
		return "", fmt.Errorf("a cell refers to the text numbered %.20q, which the workbook lacks", index)
	}
	start := uint32(0)
	if i > 0 {
		start = s.ends[i-1]
	}
	return s.text.String()[start:s.ends[i]], nil
}

func (b *workbook) readSheet(s sheet) error {
	var stopped error
	err := b.readPart(s.part, math.MaxUint64, func(d *xml.Decoder) (err error) {
		t := table{file: b.file}
		stopped = t.read(func(yield func(row) bool) {
			for r := (row{}); ; {
				if r, err = b.nextRow(d, r.line); err != nil || (len(r.cells) > 0 || r.err != nil) && !yield(r) {
					return
				}
			}
		})
		if err == io.EOF {
			return nil
		}
		return err
	})
	if stopped != nil {
		return stopped
	}
	return err
}

// nextRow reads the row after the one numbered previous, up to its last value.
func (b *workbook) nextRow(d *xml.Decoder, previous int) (row, error) {
	start, err := nextElement(d, "row")
	if err != nil {
		return row{}, err
	}
	r := row{line: previous + 1}
	if n, err := strconv.Atoi(attribute(start, "r")); err == nil && n > 0 {
		r.line = n
	}
	for column, size := -1, 0; ; {
		token, err := innerToken(d)
		if end, ok := token.(xml.EndElement); err != nil || ok && end.Name.Local == "row" {
			return r, err
		}
		cell, ok := token.(xml.StartElement)
		if !ok || cell.Name.Local != "c" {
			continue
		}
		content, err := cellContent(d, "c")
		if err != nil {
			return r, err
		}
		column = columnOf(attribute(cell, "r"), column+1)
		text, err := b.cellText(cell, content)
		switch size += len(text); {
		case err != nil:
			r.err = err
		case size > document.MaxBytes:
			r.err = document.ErrTooLarge
		case column >= maxColumns:
			r.err = errTooManyColumns
		case text != "":
			r.cells = append(r.cells, make([]string, max(0, column+1-len(r.cells)))...)
			r.cells[column] = text
		}
	}
}

// columnOf returns the column, from 0, of a reference like "AB12", or else next.
func columnOf(reference string, next int) int {
	column := 0
	for i := 0; i < len(reference) && format.IsLetter(reference[i]) && column <= maxColumns; i++ {
		column = column*26 + int(reference[i]|0x20-'a') + 1
	}
	if column == 0 {
		return next
	}
	return column - 1
}

func (b *workbook) cellText(cell xml.StartElement, content string) (string, error) {
	if content == "" {
		return "", nil
	}
	switch attribute(cell, "t") {
	case "s":
		return b.strings.at(content)
	case "b":
		if content == "0" || content == "false" {
			return "FALSE", nil
		}
		return "TRUE", nil
	case "d":
		return strings.TrimSuffix(content, "T00:00:00"), nil
	case "", "n":
		var style numberStyle
		if i, err := strconv.Atoi(attribute(cell, "s")); err == nil && i >= 0 && i < len(b.styles) {
			style = b.styles[i]
		}
		return style.show(content, b.is1904), nil
	}
	return content, nil
}

// cellContent reads up to the end of a cell or a shared string, and returns its
// value or text without formulas and phonetic guides.
func cellContent(d *xml.Decoder, element string) (string, error) {
	var text []byte
	for wanted, phonetic := false, false; len(text) <= document.MaxBytes; {
		token, err := innerToken(d)
		switch t := token.(type) {
		case nil:
			return "", err
		case xml.StartElement:
			phonetic = phonetic || t.Name.Local == "rPh"
			wanted = !phonetic && (t.Name.Local == "t" || t.Name.Local == "v")
		case xml.CharData:
			if wanted {
				text = append(text, t...)
			}
		case xml.EndElement:
			if t.Name.Local == element {
				return strings.TrimSpace(unescapeCell(string(text))), nil
			}
			wanted, phonetic = false, phonetic && t.Name.Local != "rPh"
		}
	}
	return "", document.ErrTooLarge
}

// unescapeCell undoes the "_x000D_" by which xlsx spells what XML cannot hold.
func unescapeCell(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	var plain strings.Builder
	for i := 0; i < len(text); i++ {
		if rest := text[i:]; len(rest) >= 7 && rest[:2] == "_x" && rest[6] == '_' {
			if r, err := strconv.ParseUint(rest[2:6], 16, 16); err == nil {
				plain.WriteRune(rune(r))
				i += 6
				continue
			}
		}
		plain.WriteByte(text[i])
	}
	return strings.ReplaceAll(plain.String(), "\r\n", "\n")
}

// nextElement finds the start of the next element with a name, or io.EOF.
func nextElement(d *xml.Decoder, name string) (xml.StartElement, error) {
	for {
		token, err := d.RawToken()
		if start, ok := token.(xml.StartElement); err != nil || ok && start.Name.Local == name {
			return start, err
		}
	}
}

// innerToken reads a token where the XML must not end.
func innerToken(d *xml.Decoder) (xml.Token, error) {
	token, err := d.RawToken()
	if err == io.EOF {
		err = errors.New("the XML ends too soon")
	}
	return token, err
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}
