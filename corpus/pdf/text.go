package pdf

import (
	"errors"
	"fmt"
	"strings"
	"unicode"

	"github.com/klippa-app/go-pdfium"
	pdfiumerrors "github.com/klippa-app/go-pdfium/errors"
	"github.com/klippa-app/go-pdfium/requests"
)

const (
	maxPages = 50_000
	maxText  = 64 << 20
)

var (
	errPassword = errors.New("the PDF is encrypted; save a copy without its password")
	errDamaged  = errors.New("the PDF is damaged")
)

func readText(engine pdfium.Pdfium, data []byte) (title string, pages []string, err error) {
	opened, err := engine.OpenDocument(&requests.OpenDocument{File: &data})
	if errors.Is(err, pdfiumerrors.ErrPassword) || errors.Is(err, pdfiumerrors.ErrSecurity) {
		return "", nil, errPassword
	} else if err != nil {
		return "", nil, errDamaged
	}
	file := opened.Document
	count, err := engine.FPDF_GetPageCount(&requests.FPDF_GetPageCount{Document: file})
	if err != nil {
		return "", nil, errDamaged
	}
	if count.PageCount > maxPages {
		return "", nil, fmt.Errorf("the PDF has more than the limit of %d pages", maxPages)
	}
	size := 0
	for i := range count.PageCount {
		text, err := readPage(engine, requests.Page{ByIndex: &requests.PageByIndex{Document: file, Index: i}})
		if err != nil {
			return "", nil, fmt.Errorf("%w, or needs more than %d MiB of memory, at page %d", errDamaged, sandboxMemory>>20, i+1)
		}
		if size += len(text); size > maxText {
			return "", nil, fmt.Errorf("the PDF has more than the limit of %d MiB of text", maxText>>20)
		}
		pages = append(pages, text)
	}
	if meta, err := engine.FPDF_GetMetaText(&requests.FPDF_GetMetaText{Document: file, Tag: "Title"}); err == nil {
		title = tidy(meta.Value)
	}
	return title, pages, nil
}

// readPage takes the text in one call. The library's GetPageText makes a call
// into the sandbox for each character.
func readPage(engine pdfium.Pdfium, page requests.Page) (string, error) {
	loaded, err := engine.FPDFText_LoadPage(&requests.FPDFText_LoadPage{Page: page})
	if err != nil {
		return "", err
	}
	defer engine.FPDFText_ClosePage(&requests.FPDFText_ClosePage{TextPage: loaded.TextPage})
	chars, err := engine.FPDFText_CountChars(&requests.FPDFText_CountChars{TextPage: loaded.TextPage})
	if err != nil || chars.Count <= 0 {
		return "", err
	}
	text, err := engine.FPDFText_GetText(&requests.FPDFText_GetText{TextPage: loaded.TextPage, Count: chars.Count})
	if err != nil {
		return "", err
	}
	return tidy(text.Text), nil
}

// tidy joins the words that a line's end has hyphenated, which PDFium marks,
// and drops control characters.
func tidy(text string) string {
	return strings.TrimSpace(strings.Map(func(r rune) rune {
		switch {
		case r == 0xFFFE, r == 0x02, r == '\r':
			return -1
		case r != '\n' && unicode.IsControl(r):
			return ' '
		}
		return r
	}, text))
}
