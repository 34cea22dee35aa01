package main

import (
	"fmt"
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
	flags.BoolVar(&o.StemIDs, "stem-ids", false, "give a file its name as id, without folders and extension")
	flags.StringVar(&o.Format, "format", "", "read files as `name`: "+strings.Join(corpus.Formats(), ", ")+" (default: by content and name)")
	flags.StringVar(&o.Encoding, "encoding", "", "the `encoding` of text with no byte-order mark, such as windows-1251 or shift_jis")
	flags.StringVar(&o.Records, "records", "", "the `keys` that lead to the records of a JSON file, such as data.paragraphs; . for the top level")
	flags.StringArrayVar(&o.Include, "include", nil, "read only the files of folders and archives that match `pattern`, such as '*.md' (repeatable)")
	flags.StringArrayVar(&o.Exclude, "exclude", nil, "pass over files and folders that match `pattern` (repeatable)")
	flags.StringArrayVar(&o.IncludeSelectors, "include-selector", nil, "index what this CSS `selector` matches in HTML, instead of the main content (repeatable)")
	flags.StringArrayVar(&o.ExcludeSelectors, "exclude-selector", nil, "leave out what this CSS `selector` matches in HTML (repeatable)")
	flags.IntVar(&o.Crawl.MaxPages, "max-pages", 0, "stop a crawl after `n` pages (default 10000)")
	flags.DurationVar(&o.Crawl.MaxTime, "max-time", 0, "stop a crawl after this `duration`, such as 10m (default 1h)")
	flags.Float64Var(&o.Crawl.Rate, "rate", 0, "crawl at most `n` pages a second (default 10, or no limit on this machine)")
	o.PDF = &pdf.Reader{}
	flags.IntVar(&o.MaxRatio, "max-ratio", corpus.DefaultMaxRatio, "refuse a compressed file that unpacks to more than `n` times its size")
}

// options returns what the flags ask for. An error of corpus.NewReader about
// them is wrong usage.
func (s *sourceFlags) options() corpus.Options { return s.opts }

// printSummary tells what was read, what was passed over and why.
func printSummary(cmd *cobra.Command, s corpus.Summary) {
	for _, warning := range s.Warnings {
		warn(cmd, warning)
	}
	if s.MoreWarnings > 0 {
		warn(cmd, fmt.Sprintf("and %d more", s.MoreWarnings))
	}
	out := cmd.ErrOrStderr()
	for _, t := range s.Read {
		fmt.Fprintf(out, "Read %s as %s: %s\n", filesOrName(t), t.Name, quantity(t.Documents, "document"))
	}
	if s.Unchanged > 0 {
		fmt.Fprintf(out, "Unchanged: %s\n", quantity(s.Unchanged, "file"))
	}
	for _, t := range s.PassedOver {
		examples := strings.Join(t.Examples, ", ")
		if more := t.Files - len(t.Examples); more > 0 {
			examples += fmt.Sprintf(" and %d more", more)
		}
		fmt.Fprintf(out, "Passed over (%s): %s\n", printable(t.Name), printable(examples))
	}
}

func filesOrName(t corpus.Tally) string {
	if t.Files == 1 {
		return printable(t.Examples[0])
	}
	return quantity(t.Files, "file")
}

func quantity(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
