package main

import (
	"errors"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/nearword/nearword/corpus"
	"github.com/nearword/nearword/corpus/pdf"
)

// sourceFlags are the flags of every command that reads documents from files.
type sourceFlags struct {
	opts corpus.Options
}

func (s *sourceFlags) register(cmd *cobra.Command) {
	flags, o := cmd.Flags(), &s.opts
	flags.StringVar(&o.IDField, "id", "", "the `field` that holds a record's id (default: id, _id, docno, docid or objectID)")
	flags.BoolVar(&o.NameAsID, "name-as-id", false, "give a file its name as id, without folders and extension")
	flags.BoolVar(&o.NameAsID, "stem-ids", false, "the same as --name-as-id")
	flags.Lookup("stem-ids").Deprecated, flags.Lookup("stem-ids").Hidden = "use --name-as-id", true
	flags.StringVar(&o.Format, "format", "", "read files as `name`: "+strings.Join(corpus.Formats(), ", ")+" (default: by content and name)")
	flags.StringVar(&o.Encoding, "encoding", "", "the `encoding` of text with no byte-order mark, such as windows-1251 or shift_jis")
	flags.StringVar(&o.Records, "records", "", "the `keys` that lead to the records of a JSON file, such as data.paragraphs; . for the top level")
	flags.Func("header", "the `line` that names a table's columns, or none (default: the first that looks so)", s.setHeader)
	flags.Func("delimiter", "the `character` between the cells of CSV, or tab (default: the one that fits)", s.setDelimiter)
	flags.Func("decimal", "the decimal `mark` in CSV, comma or point: rewrites 1.234,5 or 1,234.5 so that it sorts as a number", s.setDecimal)
	flags.StringArrayVar(&o.Sheets, "sheet", nil, "read only the workbook's sheet with this `name` (repeatable)")
	flags.StringArrayVar(&o.Include, "include", nil, "read only the files of folders and archives that match `pattern`, such as '*.md' (repeatable)")
	flags.StringArrayVar(&o.Exclude, "exclude", nil, "pass over files and folders that match `pattern` (repeatable)")
	flags.StringArrayVar(&o.IncludeSelectors, "include-selector", nil, "index what this CSS `selector` matches in HTML, instead of the main content (repeatable)")
	flags.StringArrayVar(&o.ExcludeSelectors, "exclude-selector", nil, "leave out what this CSS `selector` matches in HTML (repeatable)")
	flags.IntVar(&o.Crawl.MaxPages, "max-pages", 0, "stop a crawl after `n` pages (default 10000)")
	flags.DurationVar(&o.Crawl.MaxTime, "max-time", 0, "stop a crawl after this `duration`, such as 10m (default 1h)")
	flags.Float64Var(&o.Crawl.Rate, "rate", 0, "crawl at most `n` pages a second (default 10, or no limit on this machine)")
	o.PDF = &pdf.Reader{}
	flags.IntVar(&o.MaxRatio, "max-ratio", 0, "refuse a compressed file that unpacks to more than `n` times its size (default 500)")
}

func (s *sourceFlags) setHeader(value string) error {
	line, err := strconv.Atoi(value)
	switch {
	case value == "none":
		line = corpus.NoHeader
	case err != nil || line < 1:
		return errors.New("give a line number from 1, or none")
	}
	s.opts.Header = line
	return nil
}

func (s *sourceFlags) setDelimiter(value string) error {
	switch {
	case value == "tab" || value == `\t`:
		s.opts.Delimiter = '\t'
	case len(value) == 1:
		s.opts.Delimiter = value[0]
	default:
		return errors.New("give one ASCII character, or tab")
	}
	return nil
}

func (s *sourceFlags) setDecimal(value string) error {
	switch value {
	case "comma", ",":
		s.opts.Decimal = ','
	case "point", ".":
		s.opts.Decimal = '.'
	default:
		return errors.New("give comma or point")
	}
	return nil
}
