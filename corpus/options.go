package corpus

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"runtime"
	"slices"
	"strings"

	"github.com/nearword/nearword/corpus/internal/format"
	"github.com/nearword/nearword/corpus/internal/page"
	"github.com/nearword/nearword/corpus/internal/table"
	"github.com/nearword/nearword/internal/textfile"
)

const defaultMaxRatio = 500

// NoHeader is the [Options.Header] of a table whose first row is data.
const NoHeader = format.NoHeader

// Options say how to read. The zero value works. An error or a warning that one
// of them would settle names it, as in "set the Encoding option".
type Options struct {
	// IDField is the field that holds a record's id. By default it is id,
	// _id, docno, docid or objectID, and a record with none gets a made id.
	IDField string

	// NameAsID makes the id of a file that is one document its name without
	// folders and extension, instead of its path.
	NameAsID bool

	// StemIDs is the same as NameAsID.
	//
	// Deprecated: Use NameAsID. This option has nothing to do with stemming.
	StemIDs bool

	// Format is one of [Formats], for every file that is not an archive.
	// By default each file's content and name decide.
	Format string

	// Encoding is that of text with no byte-order mark, such as "shift_jis".
	Encoding string

	// Records is the dotted path of keys that leads to the records of a JSON
	// file, through any arrays on the way. "." is the top level.
	Records string

	// Header is the line or row, counted from 1, that names a table's columns,
	// or NoHeader. By default it is the first that looks like a header.
	Header int

	// Delimiter is the ASCII character between the cells of CSV. By default it
	// is the comma, semicolon, tab or bar that fits best.
	Delimiter byte

	// Decimal is the decimal mark in CSV, '.' or ','. If it is set, numbers such
	// as "1.234,5" are rewritten as "1234.5", which filters and sorts as one.
	Decimal byte

	// Sheets names the sheets of a workbook to read; by default, the visible ones.
	Sheets []string

	// Include and Exclude choose among the files of folders and archives. A
	// pattern with no slash matches a name at any depth, and "**" any folders.
	Include, Exclude []string

	// Ignore lists folders that are never read, such as the index.
	Ignore []string

	// IncludeSelectors and ExcludeSelectors are the CSS selectors of what to
	// index of an HTML page, in place of its main content, and to leave out.
	IncludeSelectors, ExcludeSelectors []string

	// Crawl bounds the reading of a URL.
	Crawl CrawlOptions

	// PDF reads PDF files. Without it they are reported and not read.
	PDF PDFReader

	// MaxRatio is how many times its size a compressed file may grow to; 500 if zero.
	MaxRatio int

	// Threads is how many files are parsed at once; by default, one a core.
	Threads int

	// Stdin is what the path "-" reads; by default, standard input.
	Stdin io.Reader
}

// A PDFReader returns the title and the text of each page of a PDF file. It is
// called from several goroutines. Package corpus/pdf has one.
type PDFReader interface {
	ReadPDF(ctx context.Context, data []byte) (title string, pages []string, err error)
}

func (o Options) withDefaults() Options {
	o.Format = strings.ToLower(o.Format)
	o.MaxRatio = cmp.Or(o.MaxRatio, defaultMaxRatio)
	if o.Threads <= 0 {
		o.Threads = runtime.GOMAXPROCS(0)
	}
	if o.Stdin == nil {
		o.Stdin = os.Stdin
	}
	return o
}

func (o Options) check() error {
	if o.Format != "" && allFormats().called(o.Format) == nil {
		return fmt.Errorf("unknown format %q; the formats are %s", o.Format, strings.Join(Formats(), ", "))
	}
	if o.MaxRatio < 0 {
		return fmt.Errorf("the greatest compression ratio must be positive, not %d", o.MaxRatio)
	}
	if o.Header < NoHeader {
		return fmt.Errorf("the header cannot be on line %d", o.Header)
	}
	if o.Delimiter != 0 && !table.CanDelimit(o.Delimiter) {
		return fmt.Errorf("%q cannot be the delimiter", o.Delimiter)
	}
	if o.Decimal != 0 && o.Decimal != '.' && o.Decimal != ',' {
		return fmt.Errorf("the decimal mark is a point or a comma, not %q", o.Decimal)
	}
	for _, pattern := range slices.Concat(o.Include, o.Exclude) {
		if err := checkPattern(pattern); err != nil {
			return err
		}
	}
	if err := textfile.CheckEncoding(o.Encoding); err != nil {
		return err
	}
	return o.Crawl.check()
}

func (o Options) forFormats() (format.Options, error) {
	selectors, err := page.ParseSelectors(o.IncludeSelectors, o.ExcludeSelectors)
	return format.Options{
		IDField: o.IDField, NameAsID: o.NameAsID || o.StemIDs, Encoding: o.Encoding, Records: o.Records,
		Header: o.Header, Delimiter: o.Delimiter, Decimal: o.Decimal, Sheets: o.Sheets, Selectors: selectors, PDF: o.PDF,
	}, err
}
