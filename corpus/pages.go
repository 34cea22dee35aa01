package corpus

import (
	"bytes"
	"errors"
	"fmt"
	"net/url"
	"strings"

	"github.com/nearword/nearword/corpus/internal/page"
)

var errPageTooLarge = fmt.Errorf("the page is larger than the limit of %d MiB", page.MaxSize>>20)

func readHTML(f *file) error {
	data, err := f.readUpTo(f.raw, page.MaxSize, errPageTooLarge)
	if err != nil {
		return f.unreadable(err)
	}
	p, err := page.HTML(data, page.HTMLOptions{Selectors: f.reader.selectors, Encoding: f.opts.Encoding})
	if err != nil {
		return f.unreadable(err)
	}
	return f.page(p)
}

// resemblesHTML is for a named file, such as standard input, with no telling extension.
func resemblesHTML(f *file) bool {
	start := bytes.ToLower(bytes.TrimSpace(f.head[:min(len(f.head), 1024)]))
	return bytes.HasPrefix(start, []byte("<")) &&
		(bytes.Contains(start, []byte("<!doctype html")) || bytes.Contains(start, []byte("<html")))
}

func readMarkdown(f *file) error {
	text, err := f.text()
	if err != nil {
		return err
	}
	data, err := f.readUpTo(text, page.MaxSize, errPageTooLarge)
	if err != nil {
		return f.unreadable(err)
	}
	p, err := page.Markdown(data)
	if err != nil {
		return f.unreadable(err)
	}
	return f.titledPage(p)
}

// isDocx knows a zip file for a Word file by its name, or else by its first members.
func isDocx(f *file, start []byte) bool {
	ext := extension(f.id)
	return bytes.HasPrefix(start, []byte(zipMagic)) && (ext == ".docx" || ext == ".docm" || f.declaredFormat == "docx" ||
		ext != ".zip" && bytes.Contains(start, []byte("word/document.xml")))
}

func readDocx(f *file) error {
	content, err := f.readerAt()
	if err != nil {
		return err
	}
	p, err := page.Docx(content, content.Size())
	if err != nil {
		return f.unreadable(err)
	}
	return f.titledPage(p)
}

// titledPage is page for a format whose files people know by name.
func (f *file) titledPage(p *page.Page) error {
	if p.Title == "" && f.source != "" && !f.opts.StemIDs {
		p.Title = stem(f.id)
		if name, err := url.PathUnescape(p.Title); err == nil && isURL(f.id) {
			p.Title = name
		}
	}
	return f.page(p)
}

// page hands over a document for each section of p.
func (f *file) page(p *page.Page) error {
	if p.Warning != "" {
		f.warn(0, "%s", p.Warning)
	}
	if p.Omit != "" {
		return passOver(p.Omit)
	}
	id, address := f.wholeID(), f.address()
	if len(p.Sections) == 1 && p.Sections[0].Anchor == "" {
		return f.whole(id, p.JSON(0, id, address))
	}
	for i, s := range p.Sections {
		sectionID, link := id, address
		if s.Anchor != "" {
			sectionID, link = id+"#"+s.Anchor, address+(&url.URL{Fragment: s.Anchor}).String()
		}
		if err := f.section(sectionID, id, 0, p.JSON(i, sectionID, link)); err != nil {
			return err
		}
	}
	return nil
}

// address returns the file's URL, or its path as a relative URL.
func (f *file) address() string {
	if isURL(f.source) {
		return f.id
	}
	return (&url.URL{Path: strings.TrimLeft(f.id, "/")}).String()
}

// unreadable returns the fault of a page as an error if the user named the file.
// One among the many files of a folder is named in a warning, and spares the rest.
func (f *file) unreadable(err error) error {
	if _, passed := errors.AsType[passOver](err); passed || f.named || f.job.meter.check() != nil {
		return err
	}
	f.warn(0, "passed over: %v", withoutPath(err))
	return errUnreadable
}
