package main

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/approx"
)

type matchCommand struct {
	wordFlags
	query           approx.Query
	metric, matcher string
	count           bool
	maxMemory       uint32 // in MiB
}

func newMatchCommand() *cobra.Command {
	var c matchCommand
	cmd := &cobra.Command{
		Use:   "match [WORD...]",
		Short: "List every word within some edits of a word",
		Long: `Match prints "query TAB word TAB distance" for every word in range of each
argument, or of each line of standard input. The nearest words come first.
The words of a --words file are compared exactly as they are written; those of an
index without regard to case or accents.`,
		Example: `  nearword match --distance 1 umbrela
  nearword match --words words.txt --distance 1 recieve
  nearword match --words names.txt --prefix --count < typed.txt`,
		RunE: c.run,
	}
	c.register(cmd)
	flags := cmd.Flags()
	flags.IntVar(&c.query.Distance, "distance", 2, fmt.Sprintf("allow up to `K` edits, from 0 to %d", approx.MaxDistance))
	flags.StringVar(&c.metric, "metric", "osa", "count edits by `NAME`: osa, where a swap is one, or levenshtein")
	flags.StringVar(&c.matcher, "matcher", "", "search by method `NAME`: "+strings.Join(approx.MatcherNames(), ", ")+" (default auto, or the index's own)")
	flags.BoolVar(&c.query.Prefix, "prefix", false, "take the least distance over each word's prefixes")
	flags.BoolVar(&c.count, "count", false, `print "query TAB number of words" instead`)
	flags.Uint32Var(&c.maxMemory, "max-memory", 2048, "refuse a matcher for --words that would take more than `MiB`")
	return cmd
}

func (c *matchCommand) parse(cmd *cobra.Command, args []string) (err error) {
	if c.query.Distance < 0 || c.query.Distance > approx.MaxDistance {
		return usagef("--distance %d is not between 0 and the limit of %d", c.query.Distance, approx.MaxDistance)
	}
	if names := approx.MatcherNames(); c.matcher != "" && !slices.Contains(names, c.matcher) {
		return usagef("unknown matcher %q; use one of %s", c.matcher, strings.Join(names, ", "))
	}
	if c.query.Metric, err = approx.ParseMetric(c.metric); err != nil {
		return usageError{err}
	}
	return cmp.Or(checkPositive(cmd, "max-memory"), c.check(cmd, args))
}

func (c *matchCommand) run(cmd *cobra.Command, args []string) error {
	if err := c.parse(cmd, args); err != nil {
		return err
	}
	if c.file != "" {
		return c.matchList(cmd, args)
	}
	return c.index.use(func(ix *nearword.Index) error { return c.matchIndex(cmd, args, ix) })
}

func (c *matchCommand) matchIndex(cmd *cobra.Command, args []string, ix *nearword.Index) error {
	return answerEach(cmd, args, c.encoding, c.threads, func(out []byte, text string) ([]byte, error) {
		query := c.query
		query.Word = text
		words, err := ix.Match(cmd.Context(), query, c.matcher)
		if err != nil {
			return out, err
		}
		if text = printable(text); c.count {
			return appendCount(out, text, len(words)), nil
		}
		for _, w := range words {
			out = appendMatch(out, text, w.Word, w.Distance)
		}
		return out, nil
	})
}

func (c *matchCommand) matchList(cmd *cobra.Command, args []string) error {
	list, err := c.read(cmd)
	if err != nil {
		return err
	}
	dictionary, err := approx.NewDictionary(list.Words)
	if err != nil {
		return err
	}
	opts := approx.MatcherOptions{Depth: max(c.query.Distance, 1), MaxMemory: int64(c.maxMemory) << 20}
	matcher, err := dictionary.Matcher(cmp.Or(c.matcher, "auto"), opts)
	if errors.Is(err, approx.ErrTooLarge) {
		return fmt.Errorf("%w, or raise --max-memory", err)
	} else if err != nil {
		return err
	}
	return answerEach(cmd, args, c.encoding, c.threads, func(out []byte, text string) ([]byte, error) {
		query := c.query
		query.Word = text
		matches, err := matcher.Match(nil, query)
		if err != nil {
			return out, err
		}
		if text = printable(text); c.count {
			return appendCount(out, text, len(matches)), nil
		}
		slices.SortFunc(matches, func(a, b approx.Match) int { return cmp.Or(a.Distance-b.Distance, cmp.Compare(a.ID, b.ID)) })
		for _, m := range matches {
			word, err := dictionary.Word(m.ID)
			if err != nil {
				return out, err
			}
			out = appendMatch(out, text, word, m.Distance)
		}
		return out, nil
	})
}

func appendCount(out []byte, query string, count int) []byte {
	return append(strconv.AppendInt(append(append(out, query...), '\t'), int64(count), 10), '\n')
}

func appendMatch(out []byte, query, word string, distance int) []byte {
	return appendCount(append(append(out, query...), '\t'), printable(word), distance)
}
