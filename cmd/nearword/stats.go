package main

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/nearword/nearword"
)

func newStatsCommand() *cobra.Command {
	var (
		index  indexFlag
		asJSON bool
	)
	cmd := &cobra.Command{
		Use:     "stats",
		Short:   "Describe an index: its documents, fields and size",
		Example: "  nearword stats --json",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return index.use(func(ix *nearword.Index) error {
				stats, err := ix.Stats()
				if err != nil {
					return err
				}
				if stats.Outdated {
					warn(cmd, "this index is searched with the text analysis of an earlier release; 'nearword compact' brings it up to date")
				}
				if asJSON {
					return printJSON(cmd.OutOrStdout(), stats)
				}
				return printStats(cmd.OutOrStdout(), stats)
			})
		},
	}
	index.register(cmd)
	cmd.Flags().BoolVar(&asJSON, "json", false, "print one JSON object")
	return cmd
}

func printStats(w io.Writer, s nearword.Stats) error {
	out := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintf(out, "Documents\t%d\nDeleted\t%d\nWords\t%d\nLanguage\t%s\nSegments\t%d\n", s.Documents, s.Deleted, s.Words, s.Language, s.Segments)
	fmt.Fprintf(out, "Size\t%s: documents %s, postings %s, vocabulary %s, columns %s\n", byteSize(s.Bytes.Total),
		byteSize(s.Bytes.Documents), byteSize(s.Bytes.Postings), byteSize(s.Bytes.Vocabulary), byteSize(s.Bytes.Columns))
	if len(s.Fields) > 0 {
		fmt.Fprintf(out, "\nField\tDocuments\n")
	}
	for _, name := range slices.Sorted(maps.Keys(s.Fields)) {
		fmt.Fprintf(out, "%s\t%d\n", printable(name), s.Fields[name])
	}
	return out.Flush()
}
