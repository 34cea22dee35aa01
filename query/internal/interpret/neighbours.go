package interpret

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/nearword/nearword/internal/spelling"
	"github.com/nearword/nearword/query/internal/model"
	"github.com/nearword/nearword/query/internal/plan"
)

// This file lets the words around a trusted word vouch for another spelling of it.
//
// The index is its own language model. If documents have "dessert" beside "recipes"
// far more often than chance would put it there, and never have "desert" there, then
// "desert recipes" is likely a typo. That is the pointwise mutual information of the
// pair, smoothed so that one document is some evidence but not proof.

// A suspect is a trusted word, and the spellings of it that its neighbours are asked about.
type suspect struct {
	word       *word
	neighbours []neighbour

	typed  spellingInContext
	others []spellingInContext
}

// A neighbour is the nearest word on one side that is not a stop word.
type neighbour struct {
	clause *plan.Clause
	slop   int // how many words may stand between the two
}

// A spellingInContext is one spelling, and how many documents have it beside each neighbour.
type spellingInContext struct {
	plan.Clause
	docs  int
	mass  float64
	pairs [4][]plan.Term // before and after each of two neighbours
}

func (s *spellingInContext) beside(neighbour int) int {
	return docs(s.pairs[2*neighbour]) + docs(s.pairs[2*neighbour+1])
}

func (s *spellingInContext) supported() bool { return s.beside(0)+s.beside(1) > 0 }

// askNeighbours limits each trusted word's respellings to those that stand beside one
// of its neighbours in some document. It reports whether any is likelier than what
// was typed. The words have been expanded widely, and r.Plan is still the first plan.
func (in *Interpreter) askNeighbours(ctx context.Context, r *Reading) (vouched bool, err error) {
	suspects, lookups := r.suspects(), in.newLookups()
	for _, s := range suspects {
		s.ask(&lookups, &s.typed)
	}
	if err := lookups.run(ctx); err != nil {
		return false, err
	}
	for _, s := range suspects {
		if len(s.neighbours) > 0 && !s.typed.supported() {
			s.chooseOthers(in.weigher().options(s.word), in.profile.Rules)
			for i := range s.others {
				s.ask(&lookups, &s.others[i])
			}
		}
	}
	if err := lookups.run(ctx); err != nil {
		return false, err
	}
	var (
		best     *suspect
		bestOdds = 1.0
		bestText string
	)
	for _, s := range suspects {
		s.word.support = map[string]float64{}
		for i := range s.others {
			if other := &s.others[i]; other.supported() {
				factor := math.Exp(s.fit(other, in.profile.words) - s.fit(&s.typed, in.profile.words))
				s.word.support[other.Text] = factor
				if odds := other.mass * factor / s.typed.mass; odds > bestOdds {
					best, bestOdds, bestText = s, odds, other.Text
				}
			}
		}
	}
	if best != nil { // only one, since two in a row would each count on the other as typed
		best.word.vouched = bestText
	}
	return best != nil, nil
}

// suspects returns the trusted words of the query.
func (r *Reading) suspects() (suspects []*suspect) {
	p := r.Plan
	words := slices.DeleteFunc(slices.Clone(p.Words), func(n int) bool { return r.items[n].phrase != nil })
	for i, n := range words {
		w := r.items[n].word
		if !w.trusted() {
			continue
		}
		s := &suspect{word: w}
		s.typed.Clause, s.typed.docs = p.Clauses[n], max(docs(w.typed), docs(w.completions), 1)
		s.typed.mass = spelling.Mass(0, float64(s.typed.docs))
		for _, j := range [...]int{i - 1, i + 1} {
			if j >= 0 && j < len(words) && len(p.Clauses[words[j]].Candidates) > 0 {
				between := max(words[j]-n, n-words[j]) - 1 // stop words
				s.neighbours = append(s.neighbours, neighbour{&p.Clauses[words[j]], between + model.PairGap})
			}
		}
		suspects = append(suspects, s)
	}
	return suspects
}

// chooseOthers keeps the likeliest of a word's respellings.
func (s *suspect) chooseOthers(options weighed, rules *Rules) {
	for i, c := range options.candidates {
		if isRespelling(c) && !rules.isStop(c.Text()) { // a stop word stands beside anything
			c.Weight = 1
			clause := plan.Clause{Text: c.Text(), Candidates: []plan.Candidate{c}}
			s.others = append(s.others, spellingInContext{Clause: clause, docs: c.Docs, mass: options.masses[i]})
		}
	}
	slices.SortStableFunc(s.others, func(a, b spellingInContext) int { return cmp.Compare(b.mass, a.mass) })
	s.others = s.others[:min(len(s.others), model.PairCandidates)]
}

// ask asks how many documents have a spelling on either side of each neighbour.
func (s *suspect) ask(lookups *lookups, spelt *spellingInContext) {
	if len(spelt.Candidates) == 0 {
		return
	}
	for i, n := range s.neighbours {
		for side, slots := range [...][]plan.Clause{{spelt.Clause, *n.clause}, {*n.clause, spelt.Clause}} {
			lookups.ask(&spelt.pairs[2*i+side], plan.Lookup{Kind: plan.LookupPhrase, Phrase: &plan.Phrase{Slots: slots, Slop: n.slop}})
		}
	}
}

// fit returns the logarithm of how much likelier its neighbours make a spelling, in
// an index of so many words.
func (s *suspect) fit(spelt *spellingInContext, words int) (sum float64) {
	for i, n := range s.neighbours {
		neighbourDocs := n.clause.Candidates[n.clause.Likeliest].Docs
		byChance := model.PairPlaces * float64(spelt.docs) * float64(neighbourDocs) / float64(max(words, 1))
		sum += float64(model.PairWeight * math.Log((float64(spelt.beside(i))+model.PairSmoothing)/(byChance+model.PairSmoothing)))
	}
	return sum
}
