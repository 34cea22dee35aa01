package main

import (
	"context"
	"math/rand/v2"
	"strconv"
	"strings"

	"github.com/nearword/nearword/analysis"
	"github.com/nearword/nearword/bench/internal/english"
	"github.com/nearword/nearword/eval"
)

// A task is topics with their judgements.
type task struct {
	topics     []eval.Topic
	judgements *eval.Judgements
	wanted     map[string]string // by topic, if each looks for a known title
	oracle     eval.SearchFunc   // if set, it answers the topics instead of a search engine
}

func newKnownItemTask() task {
	return task{judgements: &eval.Judgements{}, wanted: map[string]string{}}
}

// add adds a search for a title, which the documents with these ids have.
func (t *task) add(query, title string, ids []string) {
	topic := strconv.Itoa(len(t.topics) + 1)
	t.topics, t.wanted[topic] = append(t.topics, eval.Topic{ID: topic, Text: query}), title
	for _, id := range ids {
		t.judgements.Set(topic, id, 1)
	}
}

// cleanTopics returns a test collection's judged topics.
func cleanTopics(_ context.Context, s settings, c collection, _ []item) (t task, err error) {
	qrels, err := s.path(c.qrels)
	if err != nil {
		return t, err
	}
	if t.judgements, err = eval.ReadJudgements(eval.Source{Name: qrels}); err != nil {
		return t, err
	}
	t.judgements.Regrade(c.grades)
	topics, err := s.path(c.topics)
	if err != nil {
		return t, err
	}
	t.topics, err = eval.ReadTopics(eval.Source{Name: topics}, eval.TopicOptions{Renumber: c.renumber, Judged: t.judgements})
	return t, err
}

// misspeltTopics misspells topics with codespell's list of real misspellings.
func misspeltTopics(ctx context.Context, s settings, c collection, _ []item) (task, error) {
	pairs, err := english.Misspellings(ctx, s.cache)
	if err != nil {
		return task{}, err
	}
	known := eval.Misspellings{}
	for _, pair := range pairs {
		known[pair.Right] = append(known[pair.Right], pair.Wrong)
	}
	return spoilTopics(ctx, s, c, known)
}

// spoilTopics misspells every word of five or more letters but the stop words: as
// someone really did if such a misspelling is known, or else by one typo.
func spoilTopics(ctx context.Context, s settings, c collection, known eval.Misspellings) (task, error) {
	t, err := cleanTopics(ctx, s, c, nil)
	if err != nil {
		return t, err
	}
	analyzer, err := analysis.New("en")
	if err != nil {
		return t, err
	}
	t.topics, _, err = eval.Misspell(t.topics, eval.TypoOptions{
		Seed: s.seed, Rate: 1, MinLength: 5, Keep: analyzer.IsStop, Real: known, Kinds: eval.DefaultTypoKinds(),
	})
	return t, err
}

func headwordTopics(ctx context.Context, s settings, _ collection, items []item) (task, error) {
	pairs, err := english.Misspellings(ctx, s.cache)
	return sampleHeadwords(items, pairs, s.seed, s.count), err
}

// sampleHeadwords samples the misspellings of headwords that are not headwords
// themselves. Every entry under the right word is right.
func sampleHeadwords(items []item, pairs []english.Misspelling, seed uint64, count int) task {
	ids := map[string][]string{}
	for _, it := range items {
		headword := strings.ToLower(it.title)
		ids[headword] = append(ids[headword], it.id)
	}
	t := newKnownItemTask()
	for _, i := range rand.New(rand.NewPCG(seed, 0)).Perm(len(pairs)) {
		if pair := pairs[i]; len(t.topics) < count && ids[pair.Right] != nil && ids[pair.Wrong] == nil {
			t.add(pair.Wrong, pair.Right, ids[pair.Right])
		}
	}
	return t
}

func titleTopics(spoil damage) func(context.Context, settings, collection, []item) (task, error) {
	return func(_ context.Context, s settings, _ collection, items []item) (task, error) {
		return newTitles(items).topics(spoil, s.seed, s.count)
	}
}
