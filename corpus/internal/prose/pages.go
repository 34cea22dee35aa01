// Package prose reads files that are one text, not many records: HTML, Markdown,
// docx, PDF and plain text. Package page parses them, and this one makes a document
// of each section.
package prose

import (
	"bytes"
	"errors"
	"fmt"
	"net/url"
	"strings"

	"github.com/nearword/nearword/corpus/internal/archive"
	"github.com/nearword/nearword/corpus/internal/format"
	"github.com/nearword/nearword/corpus/internal/page"
)

var errPageTooLarge = fmt.Errorf("the page is larger than the limit of %d MiB", page.MaxSize>>20)

// ReadHTML reads the main content of a page, or what the selectors choose.
func ReadHTML(f *format.File) error {
	data, err := f.ReadUpTo(f.Raw, page.MaxSize, errPageTooLarge)
	if err != nil {
		return skipUnlessNamed(f, err)
	}
	p, err := page.HTML(data, page.HTMLOptions{Selectors: f.Options.Selectors, Encoding: f.Options.Encoding})
	if err != nil {
		return skipUnlessNamed(f, err)
	}
	return EmitPage(f, p)
}

// ResemblesHTML is for a named file, such as standard input, with no telling extension.
func ResemblesHTML(f *format.File) bool {
	start := bytes.ToLower(bytes.TrimSpace(f.Head[:min(len(f.Head), 1024)]))
	return bytes.HasPrefix(start, []byte("<")) &&
		(bytes.Contains(start, []byte("<!doctype html")) || bytes.Contains(start, []byte("<html")))
}

// ReadMarkdown reads a page of Markdown with its front matter.
func ReadMarkdown(f *format.File) error {
	text, err := f.Text()
	if err != nil {
		return err
	}
	data, err := f.ReadUpTo(text, page.MaxSize, errPageTooLarge)
	if err != nil {
		return skipUnlessNamed(f, err)
	}
	p, err := page.Markdown(data)
	if err != nil {
		return skipUnlessNamed(f, err)
	}
	return emitTitledPage(f, p)
}

// IsDocx recognises a zip file as a Word file by its name, or else by its first members.
func IsDocx(f *format.File, start []byte) bool {
	ext := format.Extension(f.ID)
	return archive.HasZipMagic(start) && (ext == ".docx" || ext == ".docm" || f.DeclaredFormat == "docx" ||
		ext != ".zip" && bytes.Contains(start, []byte("word/document.xml")))
}

// ReadDocx reads a Word file as one document.
func ReadDocx(f *format.File) error {
	content, err := f.ReaderAt()
	if err != nil {
		return err
	}
	p, err := page.Docx(content, content.Size())
	if err != nil {
		return skipUnlessNamed(f, err)
	}
	return emitTitledPage(f, p)
}

// emitTitledPage is EmitPage with the file's name as the title of a page that has none.
func emitTitledPage(f *format.File, p *page.Page) error {
	if p.Title == "" && f.Source != "" && !f.Options.NameAsID {
		p.Title = format.Stem(f.ID)
		if name, err := url.PathUnescape(p.Title); err == nil && format.IsURL(f.ID) {
			p.Title = name
		}
	}
	return EmitPage(f, p)
}

// EmitPage emits a document for each section of p.
func EmitPage(f *format.File, p *page.Page) error {
	if p.Warning != "" {
		f.Warn(0, "%s", p.Warning)
	}
	if p.Omit != "" {
		return format.Skip(p.Omit)
	}
	id, address := f.WholeID(), addressOf(f)
	if len(p.Sections) == 1 && p.Sections[0].Anchor == "" {
		return f.EmitWhole(id, p.JSON(0, id, address))
	}
	for i, s := range p.Sections {
		sectionID, link := id, address
		if s.Anchor != "" {
			sectionID, link = id+"#"+s.Anchor, address+(&url.URL{Fragment: s.Anchor}).String()
		}
		if err := f.EmitSection(sectionID, id, p.JSON(i, sectionID, link)); err != nil {
			return err
		}
	}
	return nil
}

// addressOf returns the file's URL, or its path as a relative URL.
func addressOf(f *format.File) string {
	if format.IsURL(f.Source) {
		return f.ID
	}
	return (&url.URL{Path: strings.TrimLeft(f.ID, "/")}).String()
}

// skipUnlessNamed returns err if the user named the file. One of the many files of
// a folder is skipped with a warning instead, so that the rest are still read.
func skipUnlessNamed(f *format.File, err error) error {
	if _, skipped := errors.AsType[format.Skip](err); skipped || f.Named || f.Meter.Err() != nil {
		return err
	}
	f.Warn(0, "passed over: %v", format.WithoutPath(err))
	return format.ErrUnreadable
}
