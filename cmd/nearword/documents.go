package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/nearword/nearword"
)

func newGetCommand() *cobra.Command {
	var index indexFlag
	cmd := &cobra.Command{
		Use:     "get ID...",
		Short:   "Print documents by their ids, as JSON Lines",
		Example: "  nearword get 42",
		Args:    needs(1, "the id of a document"),
		RunE: func(cmd *cobra.Command, ids []string) error {
			return index.use(func(ix *nearword.Index) (failed error) {
				out := jsonOutput(cmd.OutOrStdout())
				for _, id := range ids {
					doc, err := ix.Get(id)
					if err == nil {
						_, err = out.Write(append(doc.JSON, '\n'))
					}
					failed = errors.Join(failed, err)
				}
				return failed
			})
		},
	}
	index.register(cmd)
	return cmd
}

func newExportCommand() *cobra.Command {
	var index indexFlag
	cmd := &cobra.Command{
		Use:   "export",
		Short: "Print every document, as JSON Lines",
		Long: `Export prints the documents as they were given, oldest first. From a damaged
index it rescues all that are intact, says how many are lost, and exits with 1.`,
		Example: "  nearword export > documents.jsonl",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			_, err := nearword.Export(cmd.Context(), index.dir(), jsonOutput(cmd.OutOrStdout()))
			if isDamage(err) {
				return err // the advice would be to export
			}
			return advise(err)
		},
	}
	index.register(cmd)
	return cmd
}
