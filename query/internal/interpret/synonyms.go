package interpret

import (
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/nearword/nearword/analysis"
	"github.com/nearword/nearword/approx"
	"github.com/nearword/nearword/query/internal/model"
	"github.com/nearword/nearword/query/internal/plan"
)

// synonyms finds rules by their first word.
type synonyms struct {
	byStem map[string][]*rule
	byWord map[string][]*rule // folded

	// words is the keys of byWord. It is built when a typo first needs it.
	words func() (*approx.Dictionary, error)
}

// A rule says that some words in a row also find each of some others.
type rule struct {
	number int // gives the rules a fixed order
	from   []ruleWord
	to     [][]ruleWord
}

type ruleWord struct{ form, folded, stem string }

func newSynonyms(analyzer *analysis.Analyzer, table map[string][]string) *synonyms {
	s := &synonyms{byStem: map[string][]*rule{}, byWord: map[string][]*rule{}}
	s.words = sync.OnceValues(func() (*approx.Dictionary, error) { return approx.NewDictionary(slices.Collect(maps.Keys(s.byWord))) })
	for number, from := range slices.Sorted(maps.Keys(table)) {
		r := &rule{number: number, from: ruleWords(analyzer, from)}
		if len(r.from) == 0 {
			continue
		}
		for _, to := range table[from] {
			if words := ruleWords(analyzer, to); len(words) > 0 && !slices.Equal(words, r.from) {
				r.to = append(r.to, words)
			}
		}
		first := r.from[0]
		s.byStem[first.stem], s.byWord[first.folded] = append(s.byStem[first.stem], r), append(s.byWord[first.folded], r)
	}
	return s
}

func ruleWords(analyzer *analysis.Analyzer, text string) (words []ruleWord) {
	for token := range analyzer.Tokens([]byte(text)) {
		if form := string(token.Form); token.Kind == analysis.Word || token.Kind == analysis.Character {
			words = append(words, ruleWord{form, analyzer.Fold(form), analyzer.Stem(form)})
		}
	}
	return words
}

// near returns the rules whose first word answers q.
func (s *synonyms) near(q approx.Query) (rules []*rule) {
	if len(s.byWord) == 0 {
		return nil
	}
	// The dictionary is made in memory from tokens, which it always accepts and reads back.
	words, err := s.words()
	if err != nil {
		return nil
	}
	matches, _ := words.Match(nil, q)
	for _, match := range matches {
		word, _ := words.Word(match.ID)
		rules = append(rules, s.byWord[word]...)
	}
	return rules
}

// guessSynonyms adds the guesses of the rules that start at w.
func (e *expander) guessSynonyms(w *word) {
	for _, r := range e.rulesFrom(w) {
		applies, finished := e.applies(r, w)
		if !applies {
			continue
		}
		for _, to := range r.to {
			g := &guess{Candidate: plan.Candidate{Kind: plan.Synonym, Weight: model.SynonymWeight, Scope: w.scope, AsTyped: finished}, cost: model.SynonymCost}
			if !finished {
				g.Weight, g.cost = g.Weight*model.CompletionWeight, g.cost+model.CompletionCost
			}
			if len(to) == 1 {
				g.Stem = to[0].stem
			} else {
				g.Phrase = e.askPhrase(&g.found, to, w.scope)
			}
			w.addSpanning(len(r.from), g)
		}
	}
}

// rulesFrom returns the rules whose first word w may be. A rule's own words need not
// be in the index, so typos in them and their completions are looked for here.
func (e *expander) rulesFrom(w *word) []*rule {
	synonyms := e.profile.synonyms
	rules := synonyms.byStem[w.stem]
	if len(rules) == 0 && e.doubts(w) && !w.known() {
		rules = synonyms.near(approx.Query{Word: w.folded, Distance: e.profile.edits(w.folded, model.UsualTolerance())})
	}
	if w.prefix && len(w.folded) >= model.ShortPart {
		rules = slices.Concat(rules, synonyms.near(approx.Query{Word: w.folded, Prefix: true}))
	}
	if len(rules) > 1 {
		rules = slices.Compact(slices.SortedFunc(slices.Values(rules), func(a, b *rule) int { return a.number - b.number }))
	}
	return rules
}

// applies reports whether the words from w on are those of a rule, or typos of them,
// and whether the last of them is finished.
func (e *expander) applies(r *rule, w *word) (applies, finished bool) {
	finished = true
	for _, wanted := range r.from {
		switch {
		case w == nil || w.exact || w.star:
			return false, false
		case w.stem == wanted.stem:
		case w.prefix && strings.HasPrefix(wanted.folded, w.folded):
			finished = false
		case !e.doubts(w) || w.known():
			return false, false
		default:
			if _, near := approx.OSA.Within(w.folded, wanted.folded, e.profile.edits(w.folded, model.UsualTolerance())); !near {
				return false, false
			}
		}
		w = w.next
	}
	return true, finished
}

// askPhrase returns the phrase of some words, and asks how common it is.
func (l *lookups) askPhrase(answer *[]plan.Term, words []ruleWord, scope int) *plan.Phrase {
	phrase := &plan.Phrase{}
	for _, w := range words {
		phrase.Slots = append(phrase.Slots, plan.Clause{Text: w.form, Candidates: []plan.Candidate{{Stem: w.stem, Weight: 1, Scope: scope}}})
		l.ask(new([]plan.Term), plan.Lookup{Kind: plan.LookupStem, Text: w.stem, Scope: scope})
	}
	l.ask(answer, plan.Lookup{Kind: plan.LookupPhrase, Phrase: phrase, Scope: scope})
	return phrase
}
