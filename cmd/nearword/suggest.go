package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/nearword/nearword/internal/spelling"
)

type suggestFlags struct {
	wordFlags
	complete bool
	limit    int
}

func newSuggestCommand() *cobra.Command {
	var f suggestFlags
	cmd := &cobra.Command{
		Use:   "suggest [TEXT...]",
		Short: "Correct the spelling of a text, or complete it",
		Long: `Suggest prints "text TAB best correction" for each argument, or for each line of
standard input. A correction is the likelier for being a common word and for
needing only common slips. If nothing is better, the text itself is printed.`,
		Example: `  nearword suggest --words frequencies.txt "Teh quick brwon fox"
  nearword suggest --words frequencies.txt --complete --limit 5 umbe`,
		RunE: f.run,
	}
	f.add(cmd)
	cmd.MarkFlagsOneRequired("words")
	cmd.Flags().BoolVar(&f.complete, "complete", false, "finish the last word")
	cmd.Flags().IntVar(&f.limit, "limit", 1, "with --complete, print up to `N` completions, a line each")
	return cmd
}

func (f *suggestFlags) run(cmd *cobra.Command, args []string) error {
	if err := f.check(cmd, args); err != nil {
		return err
	}
	if f.limit < 1 || f.limit > 1 && !f.complete {
		return usagef("--limit takes a number from 1, and needs --complete")
	}
	list, err := f.read(cmd)
	if err != nil {
		return err
	}
	vocabulary, err := list.Vocabulary()
	if err != nil {
		return err
	}
	return answerEach(cmd, args, f.encoding, f.threads, func(out []byte, text string) ([]byte, error) {
		suggestions, err := f.suggest(vocabulary, text)
		if err != nil {
			return out, err
		}
		for _, suggestion := range suggestions {
			out = fmt.Appendf(out, "%s\t%s\n", printable(text), printable(suggestion))
		}
		return out, nil
	})
}

func (f *suggestFlags) suggest(v spelling.Vocabulary, text string) ([]string, error) {
	if f.complete {
		if completions, err := spelling.Complete(v, text, f.limit); err != nil || len(completions) > 0 {
			return completions, err
		}
	}
	correction, err := spelling.Correct(v, text)
	return []string{correction}, err
}
