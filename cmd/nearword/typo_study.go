package main

import (
	"cmp"

	"github.com/spf13/cobra"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/analysis"
	"github.com/nearword/nearword/eval"
	"github.com/nearword/nearword/query"
)

type typoStudyCommand struct {
	batchFlags
	typos   typoFlags
	scoring scoringFlags
	table   tableFlags
	rates   []float64
	repeats int
	plot    string
}

func newTypoStudyCommand() *cobra.Command {
	var s typoStudyCommand
	cmd := &cobra.Command{
		Use:   "typo-study --topics FILE --qrels FILE [flags]",
		Short: "Measure quality against the rate of typos, with tolerance on and off",
		Long: `Misspell the judged topics at rising rates, as misspell does, and search for them
with typo tolerance off (--typos 0) and on. Print a table of the two, with the
tests of compare. Every topic counts, and one without hits scores 0.`,
		Example: `  nearword typo-study --topics topics.txt --qrels qrels.txt --plot typos.svg
  nearword typo-study --topics topics.txt --qrels qrels.txt \
      --pairs misspellings.tsv --rates 0,0.5,1 -m map --format latex`,
		Args: s.args,
		RunE: s.run,
	}
	s.register(cmd)
	s.typos.register(cmd)
	s.scoring.register(cmd, "ndcg@10")
	s.table.register(cmd)
	cmd.MarkFlagRequired("qrels")
	flags := cmd.Flags()
	flags.Float64SliceVar(&s.rates, "rates", nil, "the `shares` of eligible words to misspell")
	flags.Lookup("rates").DefValue = "0,0.1,0.25,0.5,0.75,1"
	flags.Lookup("language").DefValue = ""
	flags.Lookup("language").Usage += " (default the index's)"
	flags.IntVar(&s.repeats, "repeats", 3, "average over this `number` of seeds at each rate")
	flags.StringVar(&s.plot, "plot", "", "also draw the results in this SVG `file`")
	return cmd
}

func (s *typoStudyCommand) run(cmd *cobra.Command, _ []string) error {
	opts, err := s.options(cmd)
	if err != nil {
		return err
	}
	tolerant, topics, err := s.read(cmd)
	if err != nil {
		return err
	}
	exact, judgements := tolerant, s.topics.opts.Judged
	if exact.Typos = query.Typos0; tolerant.Typos == exact.Typos {
		return usagef("--typos 0 is what the study compares with; choose auto, 1, 2 or 3")
	}
	judgements.Regrade(s.scoring.grades)
	bar := newSearchProgress(cmd)
	opts.Progress = bar.update
	opts.Scoring.Warn = func(message string) {
		bar.clear()
		warn(cmd, message)
	}
	return s.index.use(func(ix *nearword.Index) error {
		if !cmd.Flags().Changed("language") {
			if opts.Typos.Keep, err = stopWordsOf(ix); err != nil {
				return err
			}
		}
		off := eval.System{Name: "Tolerance off", Search: searchFunc(ix, exact)}
		on := eval.System{Name: "Tolerance on", Search: searchFunc(ix, tolerant)}
		study, err := eval.StudyTypos(cmd.Context(), off, on, topics, judgements, opts)
		bar.clear()
		if err != nil {
			return err
		}
		return s.table.write(cmd, study.Write, s.plot, study.WritePlot)
	})
}

func stopWordsOf(ix *nearword.Index) (isStop func(string) bool, err error) {
	settings, err := ix.Settings()
	if err != nil {
		return nil, err
	}
	analyzer, err := analysis.New(settings.Language)
	if err != nil {
		return nil, err
	}
	return analyzer.IsStop, nil
}

func (s *typoStudyCommand) options(cmd *cobra.Command) (eval.StudyOptions, error) {
	if s.topics.qrels == "" {
		return eval.StudyOptions{}, usagef("--qrels needs the name of a file")
	}
	if err := s.typos.load(cmd, &s.topics.collectionFiles); err != nil {
		return eval.StudyOptions{}, err
	}
	opts := eval.StudyOptions{
		Rates: s.rates, Repeats: s.repeats, Typos: s.typos.TypoOptions, Threads: int(s.threads),
		Scoring: s.scoring.opts, Significance: s.table.significance,
	}
	opts.Significance.Seed = s.typos.Seed
	if err := cmp.Or(s.table.check(cmd), checkOutput("--plot", s.plot, ".svg"), checkPositive(cmd, "repeats"), s.scoring.check(cmd), opts.Validate()); err != nil {
		return opts, usageError{err}
	}
	return opts, nil
}
