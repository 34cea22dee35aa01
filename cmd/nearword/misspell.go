package main

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/nearword/nearword/analysis"
	"github.com/nearword/nearword/eval"
)

type misspellCommand struct {
	topics topicFlags
	typos  typoFlags
}

func newMisspellCommand() *cobra.Command {
	var m misspellCommand
	cmd := &cobra.Command{
		Use:   "misspell --topics FILE [flags]",
		Short: "Put seeded typos into topics",
		Long: `Print topics as "id TAB text", with typos in them. The same seed gives the same typos.

A word is eligible if it is long enough, has no digit and is not a stop word.
By default one eligible word of each topic is misspelt.`,
		Example: `  nearword misspell --topics topics.txt --seed 1 > misspelt.tsv
  nearword misspell --topics topics.txt --seed 2 --rate 0.5 --kinds swap,keyboard
  nearword misspell --topics topics.txt --seed 3 --rate 1 --pairs misspellings.tsv`,
		Args: cobra.NoArgs,
		RunE: m.run,
	}
	m.topics.register(cmd)
	m.typos.register(cmd)
	cmd.Flags().IntVar(&m.typos.Words, "words", 1, "misspell this `number` of words in each topic")
	cmd.Flags().Float64Var(&m.typos.Rate, "rate", 0, "misspell each eligible word with this `chance`, from 0 to 1")
	cmd.MarkFlagsMutuallyExclusive("words", "rate")
	return cmd
}

func (m *misspellCommand) run(cmd *cobra.Command, _ []string) error {
	if err := checkPositive(cmd, "words"); err != nil {
		return err
	}
	if cmd.Flags().Changed("rate") {
		m.typos.Words = 0
	}
	if err := m.typos.load(cmd, &m.topics.collectionFiles); err != nil {
		return err
	}
	clean, err := m.topics.read(cmd)
	if err != nil {
		return err
	}
	misspelt, changed, err := eval.Misspell(clean, m.typos.TypoOptions)
	if err != nil {
		return err
	}
	if changed == 0 && m.typos.pairs != "" {
		warn(cmd, "no word was misspelt; does "+m.typos.pairs+" have the wrong spelling first, then the right one?")
	}
	fmt.Fprintf(cmd.ErrOrStderr(), "Topics: %d. Words misspelt: %d.\n", len(misspelt), changed)
	return eval.WriteTopics(cmd.OutOrStdout(), misspelt)
}

// typoFlags say which words can be misspelt, and how.
type typoFlags struct {
	eval.TypoOptions
	pairs, language string
}

func (t *typoFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.Uint64Var(&t.Seed, "seed", 1, "the `seed` of the typos")
	flags.StringSliceVar(&t.Kinds, "kinds", nil, "the `kinds` of typo; double, split and join are the others (default "+strings.Join(eval.DefaultTypoKinds(), ",")+")")
	flags.StringVar(&t.pairs, "pairs", "", "take real misspellings from this `file` of \"wrong TAB right\"; other words change only with --kinds")
	flags.IntVar(&t.MinLength, "min-length", 4, "leave words of fewer `letters` alone")
	flags.StringVar(&t.language, "language", "en", "leave the stop words of this `language` alone; none for no such words")
}

// load checks the flags and completes t.TypoOptions from them.
func (t *typoFlags) load(cmd *cobra.Command, files *collectionFiles) error {
	analyzer, err := analysis.New(t.language)
	if err := cmp.Or(err, t.Validate(), checkPositive(cmd, "min-length")); err != nil {
		return usageError{err}
	}
	t.Keep = analyzer.IsStop
	if t.pairs != "" {
		t.Real, err = readCollectionFile(cmd, files, t.pairs, eval.ReadMisspellings)
	}
	return err
}
