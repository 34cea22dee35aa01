package main

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/nearword/nearword/eval"
)

// tableFlags say how differences are tested, and how their table is written.
type tableFlags struct {
	significance eval.Significance
	format       eval.Format
}

func (t *tableFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar((*string)(&t.format), "format", string(eval.Text), "the table's `format`: text, csv, markdown or latex")
	flags.Float64Var(&t.significance.Alpha, "alpha", 0.05, "the `level` of the tests; the confidence is 1 less this")
	flags.StringVar((*string)(&t.significance.Correction), "correction", string(eval.Holm), "the `method` for many comparisons: holm, bonferroni or none")
	flags.IntVar(&t.significance.Trials, "trials", 100_000, "the `number` of trials in a randomisation test that is not exact")
}

func (t *tableFlags) check(cmd *cobra.Command) error {
	if t.format == "html" && cmd.Flags().Lookup("html") != nil {
		return usagef("--format is for the table; --html FILE writes the report")
	}
	if !slices.Contains([]eval.Format{eval.Text, eval.CSV, eval.Markdown, eval.LaTeX}, t.format) {
		return usagef("unknown format %q; choose text, csv, markdown or latex", t.format)
	}
	return checkPositive(cmd, "alpha", "trials")
}

// checkOutput refuses, before the work is done, a path for a file with one of
// the given extensions that would fail, mislead or destroy an input.
func checkOutput(flag, path string, extensions ...string) error {
	if path == "" || path == "-" {
		return nil
	}
	if _, err := os.Stat(filepath.Dir(path)); err != nil {
		return fmt.Errorf("%s %s: there is no such folder", flag, path)
	}
	extension := strings.ToLower(filepath.Ext(path))
	if slices.Contains([]string{".png", ".jpg", ".jpeg", ".pdf", ".eps"}, extension) {
		return fmt.Errorf("%s writes only %s files, not %s", flag, extensions[0], extension)
	}
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() && info.Size() > 0 && !slices.Contains(extensions, extension) {
		return fmt.Errorf("%s would overwrite %s; give it a name that ends in %s", flag, path, extensions[0])
	}
	return nil
}

// write prints a table and, if there is a path, writes its illustration there.
// With the path "-" the illustration takes the table's place.
func (t *tableFlags) write(cmd *cobra.Command, table func(io.Writer, eval.Format) error, path string, illustration func(io.Writer) error) error {
	if path == "-" {
		return illustration(cmd.OutOrStdout())
	}
	if err := table(cmd.OutOrStdout(), t.format); err != nil || path == "" {
		return err
	}
	var content bytes.Buffer
	if err := illustration(&content); err != nil {
		return err
	}
	return os.WriteFile(path, content.Bytes(), 0o666)
}
