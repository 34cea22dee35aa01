package main

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/corpus"
	"github.com/nearword/nearword/query"
)

// importFlags are the flags of every command that indexes files.
type importFlags struct {
	sourceFlags
	language, fields, matcher string
	skipBad                   bool
}

func (f *importFlags) register(cmd *cobra.Command) {
	f.sourceFlags.register(cmd)
	flags := cmd.Flags()
	flags.StringVar(&f.language, "language", "", "the `language` of stems and stop words, or none (default en)")
	flags.StringVar(&f.fields, "fields", "", "the `fields` to search, with weights, such as 'title^3,body' (default all but the id)")
	flags.StringVar(&f.matcher, "matcher", "", "find near words by this `method`; all give the same hits (default auto)")
	flags.BoolVar(&f.skipBad, "skip-bad", false, "skip and count malformed records and files, instead of failing")
}

// apply changes those settings for which a flag was given.
func (f *importFlags) apply(cmd *cobra.Command, s *nearword.Settings) (err error) {
	given := cmd.Flags().Changed
	if given("language") {
		s.Language = f.language
	}
	if given("id") {
		s.IDField = f.opts.IDField
	}
	if given("matcher") {
		s.Matcher = f.matcher
	}
	if given("fields") {
		s.Fields = nil
	}
	if f.fields != "" && f.fields != "*" {
		s.Fields, err = query.ParseFields(f.fields)
	}
	if err := cmp.Or(err, s.Validate()); err != nil {
		return usageError{err}
	}
	return nil
}

// importOptions checks the flags, before anything is opened.
func (f *importFlags) importOptions(cmd *cobra.Command) (nearword.ImportOptions, error) {
	options := nearword.ImportOptions{Options: f.opts}
	if _, err := corpus.NewReader(options.Options); err != nil {
		return options, usageError{err}
	}
	return options, f.apply(cmd, &nearword.Settings{})
}

// shownSkips is how many skipped records are named; the rest are counted.
const shownSkips = 20

// run imports paths in one commit, with a progress bar.
func (f *importFlags) run(cmd *cobra.Command, ix *nearword.Index, options nearword.ImportOptions, paths []string) (nearword.Report, error) {
	bar := newProgress(cmd, "Indexing")
	defer bar.clear()
	options.Progress = bar.update
	if f.skipBad {
		skipped := 0
		options.Skip = func(bad *nearword.DocumentError) {
			skipped++
			if skipped <= shownSkips {
				bar.clear()
				warn(cmd, "skipped "+bad.Error())
			}
		}
	}
	var report nearword.Report
	changes, err := ix.Write(cmd.Context(), func(b *nearword.Batch) (err error) {
		settings := b.Settings()
		if err := f.apply(cmd, &settings); err != nil {
			return err
		}
		if err := b.SetSettings(settings); err != nil {
			return err
		}
		report, err = b.Import(options, paths...)
		return err
	})
	if _, bad := errors.AsType[*nearword.DocumentError](err); bad {
		err = fmt.Errorf("%w\nNothing was indexed. Mend it, or go on past such faults with --skip-bad", err)
	}
	report.Changes = changes
	return report, err
}

// useTemporary calls use with an index of paths that lives in memory.
func (f *importFlags) useTemporary(cmd *cobra.Command, paths []string, use func(*nearword.Index) error) error {
	options, err := f.importOptions(cmd)
	if err != nil {
		return err
	}
	ix, err := nearword.OpenMemory(nearword.Options{})
	if err != nil {
		return err
	}
	defer ix.Close()
	report, err := f.run(cmd, ix, options, paths)
	if err != nil {
		if slices.ContainsFunc(paths, isIndex) {
			return fmt.Errorf("%w; name an index with --index, not --in", err)
		}
		return err
	}
	if report.Added > 0 { // then only what a flag would bring back is worth a line
		report.Read = nil
		report.PassedOver = slices.DeleteFunc(report.PassedOver, func(t corpus.Tally) bool { return !optionMention.MatchString(t.Name) })
	}
	printReport(cmd, report)
	return use(ix)
}
