package main

import (
	"cmp"
	"fmt"
	"os"
	"time"

	"github.com/spf13/cobra"

	"github.com/nearword/nearword"
)

type indexCommand struct {
	index         indexFlag
	imports       importFlags
	work          workFlags
	update, watch bool
	allowEmpty    bool
}

func newIndexCommand() *cobra.Command {
	var c indexCommand
	cmd := &cobra.Command{
		Use:   "index PATH|URL...",
		Short: "Create or update an index from files, folders or a site",
		Long: `Index adds documents in one commit: all of them, or after any failure none.
A document replaces the one with the same id. Of a folder or site that was
indexed before, only what changed is read, and what is gone is deleted.
A run that would delete most of a file, folder or site fails without --allow-empty.
The index remembers --language, --id, --fields and --matcher.`,
		Example: `  nearword index ./docs
  nearword index --index films --fields 'title^3,extract' films.json
  nearword index --update prices.csv
  nearword index --watch ./notes`,
		Args: needs(1, "a file, folder or URL to index"),
		RunE: c.run,
	}
	c.index.register(cmd)
	c.imports.register(cmd)
	c.work.register(cmd)
	cmd.Flags().BoolVar(&c.update, "update", false, "change only the fields that each record has, in the document with its id")
	cmd.Flags().BoolVar(&c.watch, "watch", false, "keep the index current with the folders until interrupted")
	cmd.Flags().BoolVar(&c.allowEmpty, "allow-empty", false, "allow deleting most or all of a file, folder or site, instead of failing")
	cmd.MarkFlagsMutuallyExclusive("update", "watch")
	return cmd
}

func (c *indexCommand) run(cmd *cobra.Command, paths []string) error {
	options, err := c.imports.importOptions(cmd)
	if err != nil {
		return err
	}
	options.Threads, options.Update, options.AllowEmpty = int(c.work.threads), c.update, c.allowEmpty
	if c.watch {
		if err := checkFolders(paths); err != nil {
			return err
		}
	}
	return c.index.useWith(c.work.options(), func(ix *nearword.Index) error {
		start := time.Now()
		report, err := c.imports.run(cmd, ix, options, paths)
		if err != nil {
			return explainInterrupt(err)
		}
		printReport(cmd, report)
		if err := c.printOutcome(cmd, ix, report, time.Since(start)); err != nil || !c.watch {
			return err
		}
		c.keepWatching(cmd, ix, options, paths)
		return nil
	})
}

func checkFolders(paths []string) error {
	for _, path := range paths {
		if info, err := os.Stat(path); err != nil || !info.IsDir() {
			return usagef("--watch takes folders, and %s is not one", path)
		}
	}
	return nil
}

func (c *indexCommand) printOutcome(cmd *cobra.Command, ix *nearword.Index, report nearword.Report, took time.Duration) error {
	_, total, err := ix.List(cmd.Context(), 0, 0) // Stats would read every column
	if err := cmp.Or(err, warnOfSettings(cmd, ix)); err != nil {
		return err
	}
	fmt.Fprintf(cmd.ErrOrStderr(), "Indexed %s in %.1f s; %s now holds %d\n",
		quantity(report.Added-report.Repeated, "document"), took.Seconds(), printable(c.index.dir()), total)
	return nil
}

func (c *indexCommand) keepWatching(cmd *cobra.Command, ix *nearword.Index, options nearword.ImportOptions, folders []string) {
	if c.imports.skipBad {
		warned := map[string]bool{}
		options.Skip = func(bad *nearword.DocumentError) {
			if message := "skipped " + bad.Error(); !warned[message] {
				warned[message] = true
				warn(cmd, message)
			}
		}
	}
	fmt.Fprintln(cmd.ErrOrStderr(), "Watching for changes; press Ctrl+C to stop")
	for report, err := range ix.Watch(cmd.Context(), options, folders...) {
		if err != nil {
			warn(cmd, fmt.Sprintf("the index stays as it was until this is mended: %v", err))
			continue
		}
		warnOfLosses(cmd, report)
		fmt.Fprintf(cmd.ErrOrStderr(), "%s Indexed %s; %s gone\n",
			time.Now().Format(time.TimeOnly), quantity(report.Added-report.Repeated, "document"), quantity(report.Gone, "file"))
	}
}
