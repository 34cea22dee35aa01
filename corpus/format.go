package corpus

import (
	"bytes"
	"cmp"
	"io"
	"slices"

	"github.com/nearword/nearword/internal/textfile"
)

// A format is one way to read a file.
type format struct {
	name    string
	aliases []string

	// read hands over the file's documents. Its error, unless a passOver, is
	// reported as the file's fault.
	read func(*file) error

	// These recognise a file, and are tried in this order. Each may be absent.
	magic      func(f *file, start []byte) bool // a binary format, by its first bytes
	signature  func(*file) bool                 // f.head is unmistakable, whatever the name
	extensions []string                         // in lower case, with the dot
	resembles  func(*file) bool                 // a guess from f.head, for a named file

	// archive says that the file holds other files, not documents.
	archive bool
}

// allFormats lists the formats. Of two that recognise a file in the same way,
// the earlier wins. The last reads whatever text is left.
func allFormats() []format {
	return []format{
		{name: "trec", aliases: []string{"trecweb", "sgml"}, read: readTREC, signature: isTREC, extensions: []string{".trec"}},
		{name: "smart", read: readSMART, signature: isSMART},
		{name: "jsonl", aliases: []string{"ndjson", "beir", "anserini"}, read: readJSONLines, signature: isJSONLines, extensions: []string{".jsonl", ".ndjson", ".jsonlines"}},
		{name: "json", read: readJSON, extensions: []string{".json", ".geojson"}, resembles: resemblesJSON},
		{name: "html", aliases: []string{"htm"}, read: readHTML, extensions: []string{".html", ".htm", ".xhtml", ".shtml"}, resembles: resemblesHTML},
		{name: "markdown", aliases: []string{"md"}, read: readMarkdown, extensions: []string{".md", ".markdown", ".mdx", ".mdown"}},
		{name: "pdf", read: readPDF, magic: isPDF, extensions: []string{".pdf"}},
		{name: "docx", read: readDocx, magic: isDocx, extensions: []string{".docx", ".docm"}},
		{name: "xlsx", read: readWorkbook, magic: isWorkbook, extensions: []string{".xlsx", ".xlsm"}},
		{name: "zip", read: readZip, magic: isZip, extensions: []string{".zip"}, archive: true},
		{name: "tar", read: readTar, magic: isTar, extensions: []string{".tar", ".tgz", ".tzst"}, archive: true},
		{name: "msmarco", read: readMSMARCO, signature: isMSMARCO},
		{name: "tsv", read: readTSV, extensions: []string{".tsv", ".tab"}},
		{name: "csv", read: readCSV, extensions: []string{".csv"}, resembles: resemblesCSV},
		{name: "text", aliases: []string{"txt"}, read: readText},
	}
}

// Formats returns the names that [Options.Format] takes.
func Formats() []string {
	var names []string
	for _, f := range allFormats() {
		names = append(names, f.name)
	}
	slices.Sort(names)
	return names
}

func formatCalled(formats []format, name string) *format {
	return firstFormat(formats, func(f *format) bool { return f.name == name || slices.Contains(f.aliases, name) })
}

func firstFormat(formats []format, fits func(*format) bool) *format {
	for i := range formats {
		if fits(&formats[i]) {
			return &formats[i]
		}
	}
	return nil
}

// recognise chooses the file's format, and sets its head if it is text.
func (f *file) recognise() (*format, error) {
	start, err := f.raw.Peek(f.raw.Size())
	if len(start) == 0 {
		if err == io.EOF {
			err = errEmpty
		}
		return nil, err
	}
	formats := f.reader.formats
	asked := formatCalled(formats, f.opts.Format)
	if binary := firstFormat(formats, func(c *format) bool { return c.magic != nil && c.magic(f, start) }); binary != nil {
		if asked == nil || asked.magic == nil || !f.named {
			return binary, nil
		}
	}
	if asked != nil && asked.magic != nil && f.named {
		return asked, nil
	}
	f.short = err == io.EOF
	f.head = textfile.Preview(start, cmp.Or(f.opts.Encoding, f.declaredEncoding))
	switch {
	case f.short && len(bytes.TrimSpace(f.head)) == 0:
		return nil, errEmpty
	case asked != nil && asked.magic == nil && (f.named || !isBinary(f.head)):
		return asked, nil
	}
	return f.recogniseUnasked(formats)
}

func (f *file) recogniseUnasked(formats []format) (*format, error) {
	ext := extension(f.id)
	byName := cmp.Or(
		formatCalled(formats, f.declaredFormat),
		firstFormat(formats, func(c *format) bool { return slices.Contains(c.extensions, ext) }),
	)
	if isBinary(f.head) {
		if byName != nil && byName.magic != nil {
			return byName, nil // it will say how the file is damaged
		}
		return nil, errBinary
	}
	if byName != nil && byName.magic != nil {
		byName = nil // text under a binary format's name, as web sites export "workbooks"
	}
	if found := cmp.Or(firstFormat(formats, func(c *format) bool { return c.signature != nil && c.signature(f) }), byName); found != nil {
		return found, nil
	}
	guessed := firstFormat(formats, func(c *format) bool { return f.named && c.resembles != nil && c.resembles(f) })
	return cmp.Or(guessed, &formats[len(formats)-1]), nil
}

// isBinary reports whether the start of a file has more control characters
// than a text would have by accident. Compressed data has one in ten.
func isBinary(head []byte) bool {
	head = head[:min(len(head), 4096)]
	controls := 0
	for _, c := range head {
		if c < ' ' && (c < '\b' || c > '\r') && c != '\x1b' {
			controls++
		}
	}
	return controls > 1+len(head)/100 || bytes.HasPrefix(head, []byte("%PDF-"))
}

// headLines returns the whole lines of the head that are not blank, at most n.
func (f *file) headLines(n int) [][]byte {
	var lines [][]byte
	for line := range bytes.Lines(f.head) {
		text, ended := bytes.CutSuffix(line, []byte("\n"))
		if len(lines) == n || !ended && !f.short {
			break
		}
		if len(bytes.TrimSpace(text)) > 0 {
			lines = append(lines, text)
		}
	}
	return lines
}
