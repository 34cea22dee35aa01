package main

import (
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/nearword/nearword/eval"
	"github.com/nearword/nearword/internal/textfile"
)

// collectionFiles opens the files of a test collection, and runs.
type collectionFiles struct {
	encoding  string
	stdinUsed bool
}

func (c *collectionFiles) register(cmd *cobra.Command) {
	cmd.Flags().StringVar(&c.encoding, "encoding", "", "the `name` of the files' encoding, if it is not Unicode")
}

func (c *collectionFiles) source(cmd *cobra.Command, path string) (eval.Source, error) {
	if err := textfile.CheckEncoding(c.encoding); err != nil {
		return eval.Source{}, usageError{err}
	}
	if path == "-" && c.stdinUsed {
		return eval.Source{}, usagef("standard input can stand for only one file")
	}
	c.stdinUsed = c.stdinUsed || path == "-"
	return eval.Source{Name: path, Encoding: c.encoding, Warn: func(message string) { warn(cmd, message) }}, cmd.Context().Err()
}

// readCollectionFile reads path with one of the eval package's readers.
func readCollectionFile[T any](cmd *cobra.Command, c *collectionFiles, path string, read func(eval.Source) (T, error)) (T, error) {
	src, err := c.source(cmd, path)
	if err != nil {
		var none T
		return none, err
	}
	return read(src)
}

// topicFlags choose topics and their text.
type topicFlags struct {
	collectionFiles
	path, qrels string
	opts        eval.TopicOptions
}

func (t *topicFlags) register(cmd *cobra.Command) {
	t.collectionFiles.register(cmd)
	flags := cmd.Flags()
	flags.StringVar(&t.path, "topics", "", "the `file` of topics: TREC SGML or XML, SMART, JSON Lines or TSV")
	flags.StringSliceVar(&t.opts.Fields, "topic-fields", nil, "the `fields` that make a query, such as title,desc (default title)")
	flags.BoolVar(&t.opts.Renumber, "renumber", false, "number the topics 1, 2, 3... by position, as Cranfield needs")
	flags.StringVar(&t.qrels, "qrels", "", "keep only the topics that this `file` of judgements has")
	cmd.MarkFlagRequired("topics")
}

// read returns the topics, and leaves any judgements in t.opts.Judged.
func (t *topicFlags) read(cmd *cobra.Command) (topics []eval.Topic, err error) {
	if t.qrels != "" {
		if t.opts.Judged, err = readCollectionFile(cmd, &t.collectionFiles, t.qrels, eval.ReadJudgements); err != nil {
			return nil, err
		}
	}
	src, err := t.source(cmd, t.path)
	if err != nil {
		return nil, err
	}
	return eval.ReadTopics(src, t.opts)
}

// scoringFlags are trec_eval's flags that say how a run is scored, and --grades.
type scoringFlags struct {
	opts   eval.Options
	grades map[int]int
}

func (s *scoringFlags) register(cmd *cobra.Command, defaultMeasures string) {
	flags := cmd.Flags()
	s.opts.Warn = func(message string) { warn(cmd, message) }
	flags.StringArrayVarP(&s.opts.Measures, "measure", "m", nil, "a measure's `name`, such as map, P.5,10 or ndcg@10 (default "+defaultMeasures+")")
	s.opts.Level = flags.IntP("level_for_rel", "l", 1, "the least `grade` that counts as relevant")
	flags.IntVarP(&s.opts.Depth, "Max_retrieved_per_topic", "M", 0, "score only the first `n` hits of each topic")
	flags.BoolVarP(&s.opts.JudgedOnly, "Judged_docs_only", "J", false, "drop unjudged hits before scoring")
	flags.IntVarP(&s.opts.CollectionSize, "Number_docs_in_coll", "N", 0, "the `number` of documents, for the utility measure")
	flags.Func("grades", "replace grades by a `list` such as 1=4,2=3,3=2,4=1", s.parseGrades)
}

func (s *scoringFlags) registerComplete(cmd *cobra.Command) {
	cmd.Flags().BoolVarP(&s.opts.Complete, "complete_rel_info_wanted", "c", false, "average over every judged topic; one without hits scores 0")
}

func (s *scoringFlags) check(cmd *cobra.Command) error {
	return checkPositive(cmd, "Max_retrieved_per_topic")
}

func (s *scoringFlags) parseGrades(list string) error {
	if s.grades == nil {
		s.grades = map[int]int{}
	}
	for pair := range strings.SplitSeq(list, ",") {
		before, after, _ := strings.Cut(pair, "=")
		from, badFrom := strconv.Atoi(strings.TrimSpace(before))
		to, badTo := strconv.Atoi(strings.TrimSpace(after))
		if badFrom != nil || badTo != nil {
			return usagef("%q is not two whole numbers, as in 1=4", pair)
		}
		s.grades[from] = to
	}
	return nil
}

// checkPositive refuses a number given for one of the named flags that is not
// above 0, which a package would take to mean its default.
func checkPositive(cmd *cobra.Command, names ...string) error {
	for _, name := range names {
		flag := cmd.Flags().Lookup(name)
		if value, _ := strconv.ParseFloat(flag.Value.String(), 64); flag.Changed && !(value > 0) {
			return usagef("--%s is %s, but must be above 0", name, flag.Value)
		}
	}
	return nil
}
