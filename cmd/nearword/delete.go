package main

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/nearword/nearword"
)

type deleteCommand struct {
	index  indexFlag
	filter string
	all    bool
}

func newDeleteCommand() *cobra.Command {
	var c deleteCommand
	cmd := &cobra.Command{
		Use:   "delete ID...",
		Short: "Delete documents by their ids, or by a filter",
		Long: `Delete removes documents in one commit. The id of a page removes all of its
sections, and - reads ids from standard input, one a line.`,
		Example: `  nearword delete 41 42
  nearword delete --filter 'year < 1950'`,
		RunE: c.run,
	}
	c.index.register(cmd)
	cmd.Flags().StringVar(&c.filter, "filter", "", "delete the documents that pass `expr`")
	cmd.Flags().BoolVar(&c.all, "all", false, "delete every document, and keep the settings")
	cmd.MarkFlagsMutuallyExclusive("filter", "all")
	return cmd
}

func (c *deleteCommand) run(cmd *cobra.Command, ids []string) error {
	if byID := !c.all && !cmd.Flags().Changed("filter"); byID != (len(ids) > 0) {
		return usagef("delete needs either ids, --filter or --all")
	}
	if at := slices.Index(ids, "-"); at >= 0 {
		piped, err := readIDs(cmd)
		if err != nil {
			return err
		}
		ids = slices.Replace(ids, at, at+1, piped...)
	}
	return c.index.use(func(ix *nearword.Index) error {
		changes, err := ix.Write(cmd.Context(), func(b *nearword.Batch) error { return c.delete(cmd, b, ids) })
		if _, faulty := errors.AsType[*nearword.QueryError](err); faulty {
			return usageError{err}
		}
		if err == nil {
			fmt.Fprintf(cmd.ErrOrStderr(), "Deleted %s\n", quantity(changes.Removed, "document"))
		}
		return explainInterrupt(err)
	})
}

func (c *deleteCommand) delete(cmd *cobra.Command, b *nearword.Batch, ids []string) error {
	switch {
	case c.all:
		_, err := b.DeleteAll()
		return err
	case cmd.Flags().Changed("filter"):
		_, err := b.DeleteWhere(c.filter)
		return err
	}
	for _, id := range ids {
		found, err := b.Delete(id)
		if err != nil {
			return err
		}
		if !found {
			warn(cmd, fmt.Sprintf("no document has the id %q", id))
		}
	}
	return nil
}

func readIDs(cmd *cobra.Command) (ids []string, err error) {
	lines, _, err := openLines(cmd, "-", "")
	if err != nil {
		return nil, err
	}
	defer lines.Close()
	text, err := io.ReadAll(lines)
	ids = strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' || r == '\r' })
	return slices.DeleteFunc(ids, func(id string) bool { return strings.TrimSpace(id) == "" }), err
}
