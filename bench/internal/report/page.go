// Package report keeps the tables and the plots of a page of the docs up to date.
package report

import (
	"fmt"
	"io"
	"os"
	"strings"
)

// A Page is a document with sections of figures. Each lies between the lines
// <!-- name --> and <!-- end -->.
type Page struct {
	path, text string // both empty if there is no document
	echo       io.Writer
}

// Open reads a page, whose new figures will also go to echo. If path is empty
// they go nowhere else.
func Open(path string, echo io.Writer) (*Page, error) {
	if path == "" {
		return &Page{echo: echo}, nil
	}
	text, err := os.ReadFile(path)
	return &Page{path, string(text), echo}, err
}

// Fill replaces a section's content, and saves the page.
func (p *Page) Fill(name, content string) error {
	if _, err := fmt.Fprintln(p.echo, content); err != nil || p.path == "" {
		return err
	}
	open, end := "<!-- "+name+" -->\n", "<!-- end -->\n"
	before, rest, _ := strings.Cut(p.text, open)
	_, after, found := strings.Cut(rest, end)
	if !found {
		return fmt.Errorf("%s has no section %q", p.path, name)
	}
	p.text = before + open + "\n" + content + "\n" + end + after
	return os.WriteFile(p.path, []byte(p.text), 0o644)
}
