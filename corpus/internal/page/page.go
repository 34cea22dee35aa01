// Package page reads a file that is one work of prose, in HTML, Markdown or
// docx, as a title and sections of plain text. Time and memory grow in
// proportion to the input, whatever it holds.
package page

import (
	"bytes"
	"encoding/json"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

const (
	// MaxSize is the limit in bytes on a page, and on the text of a docx file.
	MaxSize = 32 << 20

	// maxSections is the count past which headings no longer start sections.
	maxSections = 10_000

	// maxRepeated is the length in bytes of the longest title or field that is
	// repeated in every section.
	maxRepeated = 1 << 10
)

// A Page is what there is to search in one file.
type Page struct {
	Title    string
	Fields   []Field   // metadata, in the order given
	Sections []Section // the first is the lead

	// Omit says why the page should not be indexed, and is empty if it should.
	Omit string

	// Warning tells of a guess that was made in reading the page.
	Warning string

	// For a crawler: addresses as the page writes them.
	Base, Canonical string
	Links           []string
}

// A Field is a named JSON value. Shared fields go into every section, so that
// filters apply to all of them; the others only into the lead.
type Field struct {
	Name   string
	Value  json.RawMessage
	Shared bool
}

// A Section is the text from one place that a link can point at to the next.
type Section struct {
	Anchor   string // empty for the top of the page
	Heading  string
	Headings []string // those within Text, which no link can point at
	Text     string   // a line for each block
	Number   int      // the page number in a paged file, from 1
}

// JSON returns section i as an object, given its id and the address that leads to it.
func (p *Page) JSON(i int, id, url string) []byte {
	s := &p.Sections[i]
	out := bytes.NewBuffer(make([]byte, 0, len(s.Text)+len(s.Text)/16+256))
	encoder := json.NewEncoder(out)
	encoder.SetEscapeHTML(false)
	put := func(before byte, value any) {
		out.WriteByte(before)
		encoder.Encode(value) // cannot fail on strings, numbers and valid JSON
		out.Truncate(out.Len() - len("\n"))
	}
	separator := byte('{')
	add := func(present bool, name string, value any) {
		if present {
			put(separator, name)
			put(':', value)
			separator = ','
		}
	}
	add(true, "id", id)
	add(p.Title != "" && (i == 0 || len(p.Title) <= maxRepeated), "title", p.Title)
	add(s.Heading != "", "heading", s.Heading)
	add(len(s.Headings) > 0, "headings", s.Headings)
	add(s.Number > 0, "page", s.Number)
	for _, f := range p.Fields {
		add(i == 0 || f.Shared, f.Name, f.Value)
	}
	add(true, "text", s.Text)
	add(true, "url", url)
	out.WriteByte('}')
	return out.Bytes()
}

// addText adds a field for the lead alone, unless it is blank.
func (p *Page) addText(name, text string) {
	if text = oneLine(text); text != "" {
		p.Fields = append(p.Fields, Field{Name: name, Value: appendString(nil, text)})
	}
}

// omitIfEmpty marks a page that has nothing to search.
func (p *Page) omitIfEmpty() {
	if p.Omit == "" && p.Title == "" && len(p.Fields) == 0 && len(p.Sections) == 1 && p.Sections[0].Text == "" {
		p.Omit = "no text"
	}
}

func appendString(dst []byte, s string) []byte {
	out := bytes.NewBuffer(dst)
	encoder := json.NewEncoder(out)
	encoder.SetEscapeHTML(false)
	encoder.Encode(s) // cannot fail
	return bytes.TrimSuffix(out.Bytes(), []byte("\n"))
}

// oneLine trims s and turns each run of white space in it into one space. It
// composes accents, so that a title and a heading can be compared.
func oneLine(s string) string {
	s = norm.NFC.String(strings.ToValidUTF8(s, string(utf8.RuneError)))
	return strings.Join(strings.Fields(s), " ")
}
