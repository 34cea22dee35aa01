package expand

import (
	"maps"
	"slices"

	"github.com/nearword/nearword/analysis"
	"github.com/nearword/nearword/approx"
	"github.com/nearword/nearword/query/internal/plan"
)

// synonyms holds the rules in a fixed order, and by the stem of their first word.
type synonyms struct {
	rules  []*rule
	byStem map[string][]*rule
}

// A rule says that some words in a row also find each of some others.
type rule struct {
	from []ruleWord
	to   [][]ruleWord
}

type ruleWord struct{ form, folded, stem string }

func newSynonyms(analyzer *analysis.Analyzer, table map[string][]string) synonyms {
	s := synonyms{byStem: map[string][]*rule{}}
	for _, from := range slices.Sorted(maps.Keys(table)) {
		r := &rule{from: ruleWords(analyzer, from)}
		for _, to := range table[from] {
			if words := ruleWords(analyzer, to); len(words) > 0 && !slices.Equal(words, r.from) {
				r.to = append(r.to, words)
			}
		}
		if len(r.from) > 0 {
			s.rules, s.byStem[r.from[0].stem] = append(s.rules, r), append(s.byStem[r.from[0].stem], r)
		}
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

// addSynonyms adds the options of the rules that start at w.
func (p *Planner) addSynonyms(w *word) {
	rules := p.synonyms.byStem[w.stem]
	if len(rules) == 0 && w.doubtful() && !w.known() {
		rules = p.synonyms.rules // a rule's own words need not be in the index, so look for a typo here
	}
	for _, r := range rules {
		if !p.applies(r, w) {
			continue
		}
		for _, to := range r.to {
			o := &option{Candidate: plan.Candidate{Kind: plan.Synonym, Weight: synonymWeight, Scope: w.scope}, cost: synonymCost}
			if len(to) == 1 {
				o.Stem = to[0].stem
			} else {
				o.Phrase = p.askPhrase(&o.found, to, w.scope)
			}
			w.share(len(r.from), o)
		}
	}
}

func (p *Planner) applies(r *rule, w *word) bool {
	for _, wanted := range r.from {
		if w == nil || w.exact || w.star {
			return false
		}
		if w.stem != wanted.stem {
			if !w.doubtful() || w.known() {
				return false
			}
			if _, near := approx.OSA.Within(w.folded, wanted.folded, p.edits(w.folded, usualReach())); !near {
				return false
			}
		}
		w = w.next
	}
	return true
}

// askPhrase returns the phrase of some words, and asks how common it is.
func (p *Planner) askPhrase(answer *[]plan.Term, words []ruleWord, scope int) *plan.Phrase {
	phrase := &plan.Phrase{}
	for _, w := range words {
		phrase.Slots = append(phrase.Slots, plan.Clause{Text: w.form, Candidates: []plan.Candidate{{Stem: w.stem, Weight: 1, Scope: scope}}})
		p.ask(new([]plan.Term), plan.Lookup{Kind: plan.LookupStem, Text: w.stem, Scope: scope})
	}
	p.ask(answer, plan.Lookup{Kind: plan.LookupPhrase, Phrase: phrase, Scope: scope})
	return phrase
}
