package main

import (
	"fmt"
	"io"
	"math"
	"os"
	"strconv"
	"strings"
)

// A page is the document whose figures the experiments keep up to date. Each
// has a section between the lines <!-- name --> and <!-- end -->.
type page struct {
	path, text string // both empty if there is no document
	echo       io.Writer
}

func openPage(path string, echo io.Writer) (*page, error) {
	if path == "" {
		return &page{echo: echo}, nil
	}
	text, err := os.ReadFile(path)
	return &page{path, string(text), echo}, err
}

func (p *page) fill(name, content string) error {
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

// A table is a Markdown table of figures, with a label for each row.
type table struct{ strings.Builder }

func newTable(headings ...string) *table {
	t := &table{}
	fmt.Fprintf(t, "| %s |\n|---|%s\n", strings.Join(headings, " | "), strings.Repeat("--:|", len(headings)-1))
	return t
}

func (t *table) add(label string, values ...float64) {
	fmt.Fprintf(t, "| %s |", label)
	for _, value := range values {
		fmt.Fprintf(t, " %s |", figure(value))
	}
	t.WriteString("\n")
}

// figure shows no more digits than a measurement is worth.
func figure(value float64) string {
	switch {
	case math.IsNaN(value):
		return "-"
	case value >= 9.95 || value == 0:
		return grouped(int(math.Round(value)))
	case value >= 1:
		return strconv.FormatFloat(value, 'f', 1, 64)
	}
	return strconv.FormatFloat(value, 'f', 2, 64)
}

func grouped(n int) string {
	if n < 1000 {
		return strconv.Itoa(n)
	}
	return fmt.Sprintf("%s,%03d", grouped(n/1000), n%1000)
}
