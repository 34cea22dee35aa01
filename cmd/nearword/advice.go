package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/nearword/nearword"
)

// advise adds which command mends an error about an index.
func advise(err error) error {
	switch {
	case isDamage(err):
		return fmt.Errorf("%w\nRestore a backup, or rescue the documents with 'nearword export' and index them into a new folder", err)
	case errors.Is(err, nearword.ErrNoIndex):
		return fmt.Errorf("%w; make one with 'nearword index PATH', or name another with --index", err)
	case errors.Is(err, nearword.ErrNotIndex):
		return fmt.Errorf("%w; --index takes an index, or for 'nearword index' a new or empty folder", err)
	}
	return err
}

func isDamage(err error) bool {
	_, damaged := errors.AsType[*nearword.DamageError](err)
	return damaged
}

// explainInterrupt says what became of a write that was interrupted.
func explainInterrupt(err error) error {
	if errors.Is(err, context.Canceled) {
		return errors.New("interrupted; the last commit is whole, and running the command again will do the work")
	}
	return err
}

// The library advises a field of its options as "the MaxPages option".
var optionMention = regexp.MustCompile(`the ([A-Z]\w*) option( to NoHeader)?`)

// renamedOptions has the flags that are not their option's name with hyphens.
var renamedOptions = map[string]string{"IDField": "id", "Sheets": "sheet"}

// nameFlags puts the command's flags in the place of the options that a message advises.
func nameFlags(cmd *cobra.Command, message string) string {
	return optionMention.ReplaceAllStringFunc(message, func(mention string) string {
		parts := optionMention.FindStringSubmatch(mention)
		option, value := cmp.Or(renamedOptions[parts[1]], parts[1]), strings.Replace(parts[2], "NoHeader", "none", 1)
		cmd.Flags().VisitAll(func(flag *pflag.Flag) {
			if strings.EqualFold(strings.ReplaceAll(flag.Name, "-", ""), option) {
				mention = "--" + flag.Name + value
			}
		})
		return mention
	})
}
