package collection

import (
	"bytes"
	"errors"

	"github.com/nearword/nearword/corpus/internal/format"
	"github.com/nearword/nearword/internal/document"
)

// IsTREC recognises a <DOC> with an id, after at most a root element.
func IsTREC(f *format.File) bool {
	if !bytes.HasPrefix(bytes.TrimSpace(f.Head), []byte("<")) {
		return false
	}
	tags, inDoc := 0, false
	for t := range sgmlTokens(f.Head) {
		switch {
		case t.name == "docno", t.name == "docid", t.name == "doc" && t.attribute("id") != nil && !inDoc:
			return inDoc || t.name == "doc"
		case inDoc:
		case t.name == "doc":
			inDoc = true
		case t.name == "html", t.name == "" && len(bytes.TrimSpace(t.text)) > 0, t.name != "" && tags > 0:
			return false
		case t.name != "":
			tags++
		}
	}
	return false
}

// ReadTREC reads each <DOC> as a record. A bad one costs only itself, since reading
// resumes at the next <DOC>.
func ReadTREC(f *format.File) error {
	in, err := f.Lookahead()
	if err != nil {
		return err
	}
	var doc trecDocument
	for skipping := false; err == nil; { // through a document that is too large
		before, tag, size := nextDocTag(&in, 0)
		if !skipping {
			if err := checkBetweenDocs(f, in.Line, in.Rest[:before]); err != nil {
				return err
			}
		}
		switch {
		case size == 0 && in.Ended():
			return f.ReadErrorOf(&in)
		case size == 0 || tag.closing:
			in.Consume(before + size)
		default:
			in.Consume(before)
			skipping, err = doc.read(f, &in, size)
		}
	}
	return err
}

// checkBetweenDocs reports text outside any document, which has lost its <DOC>.
func checkBetweenDocs(f *format.File, line int, text []byte) error {
	if len(text) <= 1 {
		return nil
	}
	for t := range sgmlTokens(text) {
		if t.name == "" && len(bytes.TrimSpace(t.text)) > 0 {
			blank := text[:len(text)-len(bytes.TrimLeft(text, " \t\n"))]
			return f.Reject(line+bytes.Count(blank, []byte("\n")), errors.New("there is text outside <DOC> and </DOC>"))
		}
	}
	return nil
}

// nextDocTag finds the next <DOC> or </DOC> from an offset. If there is none
// in reach, its size is 0 and its place is the end of what was searched.
func nextDocTag(in *format.Lookahead, from int) (at int, tag sgmlToken, size int) {
	const longestTag = 4096
	for {
		n := bytes.IndexByte(in.Rest[from:], '<')
		if n < 0 {
			if from = len(in.Rest); in.More() {
				continue
			}
			return from, tag, 0
		}
		from += n
		text := in.Window(from + longestTag)[from:]
		if name := bytes.TrimPrefix(text[1:], []byte("/")); len(name) > 3 && name[3] <= '>' && bytes.EqualFold(name[:3], []byte("doc")) {
			if tag, size = sgmlTag(text); tag.name == "doc" {
				return from, tag, size
			}
		}
		from++
	}
}

// A trecDocument turns the elements of one <DOC> into fields.
type trecDocument struct {
	record
	hasText bool // there is a <TEXT>, so the other elements are not the body
	open    []trecElement
}

type trecElement struct{ tag, field string }

// read reads the document whose opening tag, of the given size, comes next.
func (d *trecDocument) read(f *format.File, in *format.Lookahead, size int) (tooLarge bool, err error) {
	end, tag, size := nextDocTag(in, size)
	line, text := in.Line, in.Rest[:end]
	in.Consume(end)
	switch {
	case size == 0 && in.ReadError() != nil:
		return true, nil
	case end > document.MaxBytes:
		return true, f.Reject(line, document.ErrTooLarge)
	case size == 0 || !tag.closing:
		return false, f.Reject(line, errors.New("this <DOC> has no </DOC>"))
	}
	d.parse(text)
	return false, d.emit(f, line, "this <DOC> has no <DOCNO>")
}

func (d *trecDocument) parse(text []byte) {
	d.reset()
	d.open = d.open[:0]
	d.hasText = bytes.Contains(text, []byte("</TEXT>")) || bytes.Contains(text, []byte("</text>"))
	var spareID []byte
	for t := range sgmlTokens(text) {
		switch field := d.field(); {
		case t.name == "doc":
			spareID = t.attribute("id")
			d.add("title", t.attribute("title"))
			d.add("url", t.attribute("url"))
		case t.name != "":
			d.tag(t)
		case field != "":
			d.add(field, t.text)
		case d.open[len(d.open)-1].tag == "docid" && len(spareID) == 0:
			spareID = t.text
		case d.open[len(d.open)-1].tag == "dochdr" && !d.has("url"): // HTTP's headers, after the address
			url, _, _ := bytes.Cut(bytes.TrimSpace(t.text), []byte("\n"))
			url, _, _ = bytes.Cut(url, []byte(" "))
			d.add("url", url)
		}
	}
	if !d.has("id") {
		d.add("id", spareID)
	}
}

// field returns where text goes now; "" if nowhere.
func (d *trecDocument) field() string {
	if len(d.open) == 0 {
		return "text"
	}
	return d.open[len(d.open)-1].field
}

func (d *trecDocument) tag(t sgmlToken) {
	switch t.name {
	case "a", "b", "i", "u", "em", "strong", "span", "font", "sub", "sup":
		return // these stand inside words
	}
	d.separate()
	for i := len(d.open) - 1; i >= 0 && t.closing; i-- {
		if d.open[i].tag == t.name {
			d.open = d.open[:i]
			return
		}
	}
	if t.closing || len(d.open) == document.MaxDepth {
		return
	}
	if field := d.fieldOf(t.name); field != d.field() || len(d.open) == 0 && t.name == "text" {
		d.open = append(d.open, trecElement{t.name, field})
		d.separate()
	}
}

// separate keeps the words on either side of a tag apart.
func (d *trecDocument) separate() {
	if i, ok := d.index[d.field()]; ok && !bytes.HasSuffix(d.fields[i].text, []byte("\n")) {
		d.add(d.field(), []byte("\n"))
	}
}

// fieldOf returns the field of an element that opens now.
func (d *trecDocument) fieldOf(tag string) string {
	switch current := d.field(); {
	case tag == "script" || tag == "style":
		return ""
	case tag == "text":
		return "text"
	case current == "" || len(d.open) > 0 && d.open[0].tag == "text", tag == "docno" && d.has("id"):
		return current
	case tag == "head" && !d.hasText: // a web page's, and not a headline
		return current
	}
	switch tag {
	case "docno":
		return "id"
	case "title", "headline", "head", "hl", "ti", "ttl", "doctitle":
		return "title"
	case "author", "byline", "by", "au":
		return "author"
	case "bib", "so", "pub":
		return "source"
	case "date", "date1", "dd":
		return "date"
	case "lp", "leadpara", "body", "p":
		return d.field()
	case "docid", "dochdr", "docoldno", "id", "fileid", "first", "second", "parent", "profile", "ht":
		return "" // bookkeeping
	}
	if d.hasText && len(d.open) == 0 {
		return tag
	}
	return d.field()
}
