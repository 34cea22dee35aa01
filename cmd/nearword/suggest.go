package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/internal/spelling"
)

type suggestCommand struct {
	wordFlags
	complete bool
	limit    int
}

func newSuggestCommand() *cobra.Command {
	var c suggestCommand
	cmd := &cobra.Command{
		Use:   "suggest [TEXT...]",
		Short: "Correct the spelling of a text, or complete it",
		Long: `Suggest prints "text TAB best correction" for each argument, or for each line of
standard input. A correction is the likelier for being a common word and for
needing only common slips. If nothing is better, the text itself is printed.`,
		Example: `  nearword suggest "pride and prejudise"
  nearword suggest --words frequencies.txt "Teh quick brwon fox"
  nearword suggest --words frequencies.txt --complete --limit 5 umbe`,
		RunE: c.run,
	}
	c.register(cmd)
	cmd.Flags().BoolVar(&c.complete, "complete", false, "finish the last word")
	cmd.Flags().IntVar(&c.limit, "limit", 1, "with --complete, print up to `N` completions, a line each")
	return cmd
}

func (c *suggestCommand) run(cmd *cobra.Command, args []string) error {
	if err := c.check(cmd, args); err != nil {
		return err
	}
	if c.limit < 1 || c.limit > 1 && !c.complete {
		return usagef("--limit takes a number from 1, and needs --complete")
	}
	if c.file == "" {
		return c.index.use(func(ix *nearword.Index) error { return c.answer(cmd, args, ix) })
	}
	list, err := c.read(cmd)
	if err != nil {
		return err
	}
	vocabulary, err := list.Vocabulary()
	if err != nil {
		return err
	}
	return c.answer(cmd, args, listSpeller{vocabulary})
}

func (c *suggestCommand) answer(cmd *cobra.Command, args []string, s speller) error {
	return answerEach(cmd, args, c.encoding, c.threads, func(out []byte, text string) ([]byte, error) {
		suggestions, err := c.suggest(cmd.Context(), s, text)
		if err != nil {
			return out, err
		}
		for _, suggestion := range suggestions {
			out = fmt.Appendf(out, "%s\t%s\n", printable(text), printable(suggestion))
		}
		return out, nil
	})
}

func (c *suggestCommand) suggest(ctx context.Context, s speller, text string) ([]string, error) {
	if c.complete {
		if completions, err := s.Complete(ctx, text, c.limit); err != nil || len(completions) > 0 {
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
