package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/internal/document"
)

func newSettingsCommand() *cobra.Command {
	var index indexFlag
	cmd := &cobra.Command{
		Use:   "settings [JSON|FILE]",
		Short: "Show or change the settings of an index",
		Long: `Settings prints an index's settings as JSON, after applying any changes. These
are a JSON object, given as it is or in a file. Each key replaces that setting,
and null resets it. The keys are language, idField, fields, synonyms, stopWords,
typos, distinct, boost and matcher. A change to the language, the id field, or
whether the id is searched re-indexes the stored documents.`,
		Example: `  nearword settings
  nearword settings '{"synonyms": {"sofa": ["couch"], "nyc": ["new york"]}}'
  nearword settings '{"typos": {"exactFields": ["sku"]}, "stopWords": null}'`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return index.use(func(ix *nearword.Index) error {
				if len(args) == 1 {
					if err := changeSettings(cmd, ix, args[0]); err != nil {
						return err
					}
				}
				return printSettings(cmd.OutOrStdout(), ix)
			})
		},
	}
	index.register(cmd)
	return cmd
}

func changeSettings(cmd *cobra.Command, ix *nearword.Index, arg string) error {
	patch := []byte(arg)
	if !strings.HasPrefix(strings.TrimSpace(arg), "{") {
		file, _, err := openLines(cmd, arg, "")
		if err != nil {
			return err
		}
		defer file.Close()
		patch, err = io.ReadAll(io.LimitReader(file, document.MaxBytes+1)) // Patch refuses more
		if err != nil {
			return err
		}
	}
	_, err := ix.Write(cmd.Context(), func(b *nearword.Batch) error {
		settings, err := b.Settings().Patch(patch)
		if err != nil {
			return fmt.Errorf("settings: %w", err)
		}
		return b.SetSettings(settings)
	})
	if err != nil {
		return explainInterrupt(err)
	}
	return warnOfSettings(cmd, ix)
}

func printSettings(w io.Writer, ix *nearword.Index) error {
	settings, err := ix.Settings()
	if err != nil {
		return err
	}
	var line, indented bytes.Buffer
	if err := cmp.Or(printJSON(&line, settings), json.Indent(&indented, line.Bytes(), "", "  ")); err != nil {
		return err
	}
	_, err = indented.WriteTo(jsonOutput(w))
	return err
}

func warnOfSettings(cmd *cobra.Command, ix *nearword.Index) error {
	warnings, err := ix.SettingsWarnings()
	for _, warning := range warnings {
		warn(cmd, warning)
	}
	return err
}
