package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/nearword/nearword"
)

func newCheckCommand() *cobra.Command {
	var index indexFlag
	cmd := &cobra.Command{
		Use:   "check",
		Short: "Verify every byte of an index",
		Long: `Check verifies every checksum and that the structures agree. It names each
damaged file and exits with 1. What a killed writer left behind is not damage.`,
		Example: "  nearword check --index films",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if err := nearword.Check(cmd.Context(), index.dir()); err != nil {
				return advise(err)
			}
			_, err := fmt.Fprintf(cmd.OutOrStdout(), "%s is sound\n", printable(index.dir()))
			return err
		},
	}
	index.register(cmd)
	return cmd
}

func newCompactCommand() *cobra.Command {
	var (
		index indexFlag
		work  workFlags
	)
	cmd := &cobra.Command{
		Use:   "compact",
		Short: "Merge an index's segments and free the room of deleted documents",
		Long: `Compact merges an index into as few segments as --memory allows. It changes no
result, and searches go on meanwhile. Every write merges a little, so it is
seldom needed.`,
		Example: "  nearword compact --memory 2000",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			options := work.options()
			options.MustExist = true
			return index.useWith(options, func(ix *nearword.Index) error {
				before, err := ix.Stats()
				if err != nil {
					return err
				}
				if err := ix.Compact(cmd.Context()); err != nil {
					return explainInterrupt(err)
				}
				after, err := ix.Stats()
				if err == nil {
					fmt.Fprintf(cmd.ErrOrStderr(), "Compacted %s of %s into %d of %s\n",
						quantity(before.Segments, "segment"), byteSize(before.Bytes.Total), after.Segments, byteSize(after.Bytes.Total))
				}
				return err
			})
		},
	}
	index.register(cmd)
	work.register(cmd)
	return cmd
}

func newBackupCommand() *cobra.Command {
	var index indexFlag
	cmd := &cobra.Command{
		Use:   "backup FOLDER",
		Short: "Copy an index to a new folder, while writing goes on",
		Long: `Backup copies the last commit and verifies it on the way. The copy is an index
like any other: to restore it, move it into place.`,
		Example: "  nearword backup --index films /backups/films-monday",
		Args:    cobra.MatchAll(needs(1, "a new folder to copy the index to"), cobra.ExactArgs(1)),
		RunE: func(cmd *cobra.Command, args []string) error {
			return index.use(func(ix *nearword.Index) error {
				err := ix.Backup(cmd.Context(), args[0])
				if errors.Is(err, nearword.ErrNotIndex) {
					return fmt.Errorf("%s is a file, or a folder with other files in it; back up to a new or empty folder", args[0])
				}
				return err
			})
		},
	}
	index.register(cmd)
	return cmd
}
