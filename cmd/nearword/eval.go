package main

import (
	"cmp"

	"github.com/spf13/cobra"

	"github.com/nearword/nearword/eval"
)

type evalCommand struct {
	files                    collectionFiles
	scoring                  scoringFlags
	layout                   eval.Layout
	qrelsFormat, runFormat   string
	zScores, debuggingOutput string
}

func newEvalCommand() *cobra.Command {
	var e evalCommand
	cmd := &cobra.Command{
		Use:   "eval [flags] QRELS RUN",
		Short: "Score a run against judgements, as trec_eval does",
		Long: `Score a TREC run against judgements in TREC, BEIR or SMART form.

The flags, measures and output are those of trec_eval 10. -m takes a measure or
one of the sets official, all_trec and set, and may be repeated. Two measures
are added: recip_rank_cut.K (or mrr@K), and judged.K, the share of the first K
hits that are judged. Preference measures and z-scores are not supported.`,
		Example: `  nearword eval qrels.txt bm25.run
  nearword eval -c -q -m ndcg_cut.10 -m recall.100,1000 qrels/test.tsv bm25.run
  nearword run --topics topics.txt | nearword eval --json -m mrr@10 qrels.txt -`,
		Args: cobra.MatchAll(oneRun, cobra.ExactArgs(2)),
		RunE: e.run,
	}
	e.files.register(cmd)
	e.scoring.register(cmd, "official")
	e.scoring.registerComplete(cmd)
	flags := cmd.Flags()
	flags.BoolVarP(&e.layout.ByTopic, "query_eval_wanted", "q", false, "print each topic's values too")
	flags.BoolVarP(&e.layout.NoSummary, "nosummary", "n", false, "leave out the values of the whole run")
	flags.BoolVar(&e.layout.JSON, "json", false, "print one JSON object, with every digit")
	flags.StringVarP(&e.qrelsFormat, "Rel_info_format", "R", "qrels", "the judgements' `format`: qrels, or qrels_jg for groups of assessors")
	flags.StringVarP(&e.runFormat, "Results_format", "T", "trec_results", "the run's `format`; there is only one")
	flags.StringVarP(&e.zScores, "Zscore", "Z", "", "")
	flags.StringVarP(&e.debuggingOutput, "Debug_level", "D", "0", "")
	flags.Lookup("Zscore").Hidden, flags.Lookup("Debug_level").Hidden = true, true
	return cmd
}

func oneRun(_ *cobra.Command, args []string) error {
	if len(args) > 2 {
		return usagef("eval takes QRELS RUN, but was given %d arguments; 'nearword compare' scores several runs", len(args))
	}
	return nil
}

func (e *evalCommand) run(cmd *cobra.Command, args []string) error {
	if err := cmp.Or(e.checkSupported(), e.scoring.opts.Validate(), e.scoring.check(cmd)); err != nil {
		return usageError{err}
	}
	readJudgements := eval.ReadJudgements
	if e.qrelsFormat == "qrels_jg" {
		readJudgements = eval.ReadGroupJudgements
	}
	judgements, err := readCollectionFile(cmd, &e.files, args[0], readJudgements)
	if err != nil {
		return err
	}
	judgements.Regrade(e.scoring.grades)
	run, err := readCollectionFile(cmd, &e.files, args[1], eval.ReadRun)
	if err != nil {
		return err
	}
	scores, err := eval.Evaluate(judgements, run, e.scoring.opts)
	if err := cmp.Or(err, cmd.Context().Err()); err != nil {
		return err
	}
	return scores.Write(cmd.OutOrStdout(), e.layout)
}

// checkSupported refuses by name the parts of trec_eval that are left out.
func (e *evalCommand) checkSupported() error {
	switch {
	case e.zScores != "":
		return usagef("z-scores (-Z) are not supported")
	case e.debuggingOutput != "0":
		return usagef("trec_eval's debugging output (-D) is not supported; -q -m relstring shows the grades of each ranking")
	case e.qrelsFormat == "prefs" || e.qrelsFormat == "qrels_prefs":
		return usagef("preference judgements (-R %s) are not supported", e.qrelsFormat)
	case e.qrelsFormat != "qrels" && e.qrelsFormat != "qrels_jg":
		return usagef("unknown format of judgements %q; choose qrels or qrels_jg", e.qrelsFormat)
	case e.runFormat != "trec_results":
		return usagef("unknown format of run %q; there is only trec_results", e.runFormat)
	}
	return nil
}
