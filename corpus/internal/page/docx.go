package page

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"strings"
)

// maxDocxPart is the limit in bytes on the XML of one part. Word writes about
// ten bytes of markup for each of text.
const maxDocxPart = 256 << 20

// Docx reads a Word file as one section, since no link can point inside it.
func Docx(r io.ReaderAt, size int64) (*Page, error) {
	archive, err := zip.NewReader(r, size)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		var magic [4]byte
		if r.ReadAt(magic[:], 0); string(magic[:]) == "\xd0\xcf\x11\xe0" {
			return nil, errors.New("the file has a password or is an old .doc; save it as .docx without one")
		}
		return nil, fmt.Errorf("the docx file is damaged: %w", err)
	}
	d := docx{archive: archive, main: "word/document.xml", styles: map[string]paragraphRole{}}
	if err := d.read(); err != nil {
		return nil, err
	}
	p := &Page{Title: oneLine(d.properties["title"]), Sections: []Section{{Headings: d.headings, Text: d.text.take()}}}
	if d.title != "" { // what the reader sees beats a property left over from a template
		p.Title = d.title
	}
	p.addText("description", d.properties["description"])
	p.addText("keywords", d.properties["keywords"])
	p.omitIfEmpty()
	return p, nil
}

type paragraphRole int

const (
	bodyText paragraphRole = iota
	headingText
	titleText
)

// A docx is the state of reading one Word file.
type docx struct {
	archive    *zip.Reader
	main       string                   // the part that holds the body
	styles     map[string]paragraphRole // by id
	properties map[string]string

	title    string
	headings []string
	text     textBuilder

	style string        // the id of the style being defined
	role  paragraphRole // of the open paragraph
	start int           // where it starts in text
}

func (d *docx) read() error {
	d.properties = map[string]string{}
	if err := d.readPart("_rels/.rels", d.relationship); err != nil {
		return err
	}
	if _, err := fs.Stat(d.archive, d.main); err != nil {
		return fmt.Errorf("not a Word file: it has no %s", d.main)
	}
	folder := path.Dir(d.main)
	for _, part := range []struct {
		name   string
		handle func(*xml.Decoder, xml.Token) error
	}{
		{"docProps/core.xml", d.property}, {path.Join(folder, "styles.xml"), d.styleDefinition}, {d.main, d.content},
		{path.Join(folder, "footnotes.xml"), d.content}, {path.Join(folder, "endnotes.xml"), d.content},
	} {
		if err := d.readPart(part.name, part.handle); err != nil {
			return err
		}
	}
	return nil
}

// readPart passes each token of a part to handle. A missing part has none.
func (d *docx) readPart(name string, handle func(*xml.Decoder, xml.Token) error) error {
	file, err := d.archive.Open(name)
	if err != nil {
		return nil
	}
	defer file.Close()
	// The zip reader fails once a part outgrows the size that it declares.
	if info, err := file.Stat(); err != nil || info.Size() > maxDocxPart || info.Size() < 0 {
		return fmt.Errorf("%s is larger than the limit of %d MiB", name, maxDocxPart>>20)
	}
	decoder := xml.NewDecoder(file)
	for {
		token, err := decoder.RawToken() // unlike Token, it keeps no stack for nesting to grow
		if err == nil {
			err = handle(decoder, token)
		}
		switch {
		case err == io.EOF:
			return nil
		case err != nil:
			return fmt.Errorf("the docx file is damaged: %s: %w", name, err)
		case len(d.text.buf) > MaxSize:
			return fmt.Errorf("the text is longer than the limit of %d MiB", MaxSize>>20)
		}
	}
}

func (d *docx) relationship(_ *xml.Decoder, token xml.Token) error {
	if e, ok := token.(xml.StartElement); ok && strings.HasSuffix(xmlAttr(e, "Type"), "/officeDocument") {
		d.main = strings.TrimPrefix(xmlAttr(e, "Target"), "/")
	}
	return nil
}

func (d *docx) property(decoder *xml.Decoder, token xml.Token) (err error) {
	if e, ok := token.(xml.StartElement); ok && hasWord(e.Name.Local, "title", "description", "keywords") {
		d.properties[e.Name.Local], err = readElement(decoder)
	}
	return err
}

// styleDefinition goes by the names of styles, which stay English when their ids do not.
func (d *docx) styleDefinition(_ *xml.Decoder, token xml.Token) error {
	e, _ := token.(xml.StartElement)
	switch value := strings.ToLower(xmlAttr(e, "val")); {
	case e.Name.Local == "style":
		d.style = xmlAttr(e, "styleId")
	case e.Name.Local == "name" && value == "title":
		d.styles[d.style] = titleText
	case e.Name.Local == "name" && strings.HasPrefix(value, "heading "), e.Name.Local == "outlineLvl" && value != "9":
		d.styles[d.style] = max(d.styles[d.style], headingText)
	}
	return nil
}

func (d *docx) content(decoder *xml.Decoder, token xml.Token) (err error) {
	if e, ok := token.(xml.EndElement); ok && e.Name.Local == "p" {
		d.endParagraph()
	}
	switch e, _ := token.(xml.StartElement); e.Name.Local {
	case "p":
		d.endParagraph() // a text box has paragraphs within a paragraph
	case "pStyle":
		d.role = d.styles[xmlAttr(e, "val")]
	case "t":
		var text string
		text, err = readElement(decoder)
		d.text.write(text, false)
	case "tab", "ptab", "br", "cr", "footnoteReference", "endnoteReference":
		d.text.space()
	case "noBreakHyphen":
		d.text.write("-", false)
	case "del", "moveFrom", "Fallback", "rt", "pPrChange": // struck out, a second copy, or a reading aid
		_, err = readElement(decoder)
	}
	return err
}

func (d *docx) endParagraph() {
	if text := bytes.TrimSpace(d.text.buf[d.start:]); len(text) > 0 && d.role != bodyText {
		if d.role == titleText && d.title == "" {
			d.title = string(text)
		} else {
			d.headings = append(d.headings, string(text))
		}
	}
	d.text.newLine()
	d.role, d.start = bodyText, len(d.text.buf)
}

// readElement returns the text up to the end of the element that has just begun.
func readElement(decoder *xml.Decoder) (string, error) {
	var text []byte
	for depth := 1; depth > 0; {
		token, err := decoder.RawToken()
		switch token := token.(type) {
		case xml.StartElement:
			depth++
		case xml.EndElement:
			depth--
		case xml.CharData:
			text = append(text, token...)
		}
		if err == io.EOF {
			return "", io.ErrUnexpectedEOF
		} else if err != nil {
			return "", err
		}
	}
	return string(text), nil
}

func xmlAttr(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}
