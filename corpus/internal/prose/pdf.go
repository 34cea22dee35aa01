package prose

import (
	"bytes"
	"errors"
	"fmt"
	"path"
	"strconv"
	"strings"

	"github.com/nearword/nearword/corpus/internal/format"
	"github.com/nearword/nearword/corpus/internal/page"
)

const maxPDFBytes = 256 << 20

// IsPDF recognises the header of a PDF file.
func IsPDF(_ *format.File, start []byte) bool {
	return bytes.HasPrefix(bytes.TrimLeft(start, "\ufeff \t\r\n"), []byte("%PDF-"))
}

// ReadPDF makes a section of each page, with the anchor that viewers open it by.
func ReadPDF(f *format.File) error {
	if f.Options.PDF == nil {
		return skipUnlessNamed(f, errors.New("this program has no PDF reader; see corpus.Options.PDF"))
	}
	data, err := f.ReadUpTo(f.Raw, maxPDFBytes, fmt.Errorf("the PDF is larger than the limit of %d MiB", maxPDFBytes>>20))
	if err != nil {
		return skipUnlessNamed(f, err)
	}
	title, texts, err := f.Options.PDF.ReadPDF(f.Context, data)
	if err != nil {
		return skipUnlessNamed(f, err)
	}
	p := &page.Page{Title: authorsTitle(title)}
	for i, text := range texts {
		if text != "" {
			p.Sections = append(p.Sections, page.Section{Anchor: "page=" + strconv.Itoa(i+1), Number: i + 1, Text: text})
		}
	}
	switch blank := len(texts) - len(p.Sections); {
	case len(p.Sections) == 0:
		return skipUnlessNamed(f, errors.New("the PDF has only images and no text; run OCR on it first"))
	case 4*blank > len(texts): // books have a few blank pages
		p.Warning = fmt.Sprintf("%d of its %d pages have no text; if they are scans, run OCR on it first", blank, len(texts))
	}
	return emitTitledPage(f, p)
}

// authorsTitle drops the titles that programs fill in when the author gave none.
func authorsTitle(title string) string {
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
