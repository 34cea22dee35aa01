package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/nearword/nearword"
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
		Example: `  nearword suggest "pride and prejudise"
  nearword suggest --words frequencies.txt "Teh quick brwon fox"
  nearword suggest --words frequencies.txt --complete --limit 5 umbe`,
		RunE: f.run,
	}
	f.register(cmd)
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
	if f.file == "" {
		return f.index.use(func(ix *nearword.Index) error { return f.answer(cmd, args, ix) })
	}
	list, err := f.read(cmd)
	if err != nil {
		return err
	}
	vocabulary, err := list.Vocabulary()
	if err != nil {
		return err
	}
	return f.answer(cmd, args, listSpeller{vocabulary})
}

func (f *suggestFlags) answer(cmd *cobra.Command, args []string, s speller) error {
	return answerEach(cmd, args, f.encoding, f.threads, func(out []byte, text string) ([]byte, error) {
		suggestions, err := f.suggest(cmd.Context(), s, text)
		if err != nil {
			return out, err
		}
		for _, suggestion := range suggestions {
			out = fmt.Appendf(out, "%s\t%s\n", printable(text), printable(suggestion))
		}
		return out, nil
	})
}

func (f *suggestFlags) suggest(ctx context.Context, s speller, text string) ([]string, error) {
	if f.complete {
		if completions, err := s.Complete(ctx, text, f.limit); err != nil || len(completions) > 0 {
			return completions, err
		}
	}
	correction, err := s.Suggest(ctx, text)
	return []string{correction}, err
}

// A speller is an index or a list of words.
type speller interface {
	Suggest(ctx context.Context, text string) (string, error)
	Complete(ctx context.Context, text string, limit int) ([]string, error)
}

type listSpeller struct{ words spelling.Vocabulary }

func (s listSpeller) Suggest(_ context.Context, text string) (string, error) {
	return spelling.Correct(s.words, text)
}

func (s listSpeller) Complete(_ context.Context, text string, limit int) ([]string, error) {
	return spelling.Complete(s.words, text, limit)
}
