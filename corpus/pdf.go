package corpus

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"path"
	"strconv"
	"strings"

	"github.com/nearword/nearword/corpus/internal/page"
)

const maxPDFBytes = 256 << 20

// A PDFReader returns the title and the text of each page of a PDF file. It is
// called from several goroutines. Package corpus/pdf has one.
type PDFReader interface {
	ReadPDF(ctx context.Context, data []byte) (title string, pages []string, err error)
}

func isPDF(_ *file, start []byte) bool {
	return bytes.HasPrefix(bytes.TrimLeft(start, "\ufeff \t\r\n"), []byte("%PDF-"))
}

// readPDF makes a section of each page, with the anchor that viewers open it by.
func readPDF(f *file) error {
	if f.opts.PDF == nil {
		return f.unreadable(errors.New("this program has no PDF reader; see corpus.Options.PDF"))
	}
	data, err := f.readUpTo(f.raw, maxPDFBytes, fmt.Errorf("the PDF is larger than the limit of %d MiB", maxPDFBytes>>20))
	if err != nil {
		return f.unreadable(err)
	}
	title, texts, err := f.opts.PDF.ReadPDF(f.job.ctx, data)
	if err != nil {
		return f.unreadable(err)
	}
	p := &page.Page{Title: meantTitle(title)}
	for i, text := range texts {
		if text != "" {
			p.Sections = append(p.Sections, page.Section{Anchor: "page=" + strconv.Itoa(i+1), Number: i + 1, Text: text})
		}
	}
	switch blank := len(texts) - len(p.Sections); {
	case len(p.Sections) == 0:
		return f.unreadable(errors.New("the PDF has only images and no text; run OCR on it first"))
	case 4*blank > len(texts): // books have a few blank pages
		p.Warning = fmt.Sprintf("%d of its %d pages have no text; if they are scans, run OCR on it first", blank, len(texts))
	}
	return f.titledPage(p)
}

// meantTitle drops the titles that programs fill in when the author gave none.
func meantTitle(title string) string {
	lower := strings.ToLower(title)
	switch path.Ext(lower) {
	case ".doc", ".docx", ".odt", ".rtf", ".ppt", ".pptx", ".xls", ".xlsx", ".dvi", ".tex", ".ps", ".pdf", ".indd", ".qxd":
		return ""
	}
	if strings.HasPrefix(lower, "untitled") || strings.HasPrefix(lower, "microsoft word - ") || lower == "powerpoint presentation" {
		return ""
	}
	return title
}
