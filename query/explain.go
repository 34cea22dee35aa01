package query

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/nearword/nearword/query/internal/plan"
	"github.com/nearword/nearword/query/internal/score"
)

// A Word is a word or phrase of the query, with all that it was taken to mean.
type Word struct {
	Text string  `json:"text"`
	IDF  float64 `json:"idf"`
	// Boost is 1 for an ordinary word, and 0 for a stop word or an excluded one.
	Boost      float64     `json:"boost"`
	Expansions []Expansion `json:"expansions,omitempty"` // the heaviest first
	Words      []Word      `json:"words,omitempty"`      // of a phrase
}

// An Expansion is one thing that a word may have meant.
type Expansion struct {
	Text string `json:"text"`
	Stem string `json:"stem,omitempty"` // if all words with this stem count
	// Kind is "typed", "near", "completion", "joined", "split", "synonym" or "feedback".
	Kind      string  `json:"kind"`
	Distance  int     `json:"distance"`
	Documents int     `json:"documents"`
	Weight    float64 `json:"weight"`
}

// An Explanation is the parts that add up to a hit's score.
type Explanation struct {
	Words     []WordScore `json:"words"`
	AllWords  float64     `json:"allWords"`
	Title     float64     `json:"title"`
	Proximity float64     `json:"proximity"`

	// Signals lists every part beside the words that adds something. The three above
	// are among them.
	Signals []SignalScore `json:"signals,omitempty"`

	// Boost is the factor, from 0.5 to 1, that Query.Boost gives the hit, or 0 without
	// one. What that takes off is the negative signal "boost".
	Boost float64 `json:"boost,omitempty"`
}

// A SignalScore is what one signal, such as a matching title, adds to a score.
type SignalScore struct {
	Name   string  `json:"name"`
	Reason string  `json:"reason"` // for people
	Score  float64 `json:"score"`
}

// A WordScore is what one word adds, through its best expansion in the document:
// the product of the four factors.
type WordScore struct {
	Word       string  `json:"word"`
	Matched    string  `json:"matched"`
	Weight     float64 `json:"weight"`
	IDF        float64 `json:"idf"`
	Saturation float64 `json:"saturation"`
	Fit        float64 `json:"fit"` // of the written form, or of a phrase's words
	Score      float64 `json:"score"`
}

func explainWords(clauses []plan.Clause) (words []Word) {
	for _, cl := range clauses {
		word := Word{Text: strings.Clone(cl.Text), IDF: cl.IDF, Boost: cl.Boost}
		for _, c := range cl.Candidates {
			if c.Phrase != nil && c.Kind == plan.Typed {
				word.Words = explainWords(c.Phrase.Slots)
				for i := range word.Words {
					word.Words[i].Boost = cl.Boost
				}
				continue
			}
			word.Expansions = append(word.Expansions, Expansion{
				Text: strings.Clone(c.Text()), Stem: strings.Clone(c.Stem), Kind: c.Kind.String(),
				Distance: c.Distance, Documents: c.Docs, Weight: c.Weight,
			})
		}
		slices.SortStableFunc(word.Expansions, func(a, b Expansion) int { return cmp.Compare(b.Weight, a.Weight) })
		if word.Text != "" {
			words = append(words, word)
		}
	}
	return words
}

func explainScore(p *plan.Plan, fetched *plan.Fetched, rescored bool) *Explanation {
	e := &Explanation{Words: []WordScore{}}
	named := map[string]*float64{"allWords": &e.AllWords, "title": &e.Title, "proximity": &e.Proximity}
	for _, signal := range fetched.Signals {
		if signal.Costly && !rescored {
			continue
		}
		e.Signals = append(e.Signals, SignalScore{signal.Name, score.Reason(signal.Name), signal.Score})
		if field := named[signal.Name]; field != nil {
			*field = signal.Score
		}
	}
	for i, part := range fetched.Clauses {
		if part.Candidate == plan.NoCandidate {
			continue
		}
		cl := &p.Clauses[i]
		c := &cl.Candidates[part.Candidate]
		e.Words = append(e.Words, WordScore{
			Word: cl.Text, Matched: strings.Clone(c.Text()), Weight: cl.Boost * c.Weight, IDF: cl.IDF,
			Saturation: part.Saturation, Fit: part.Fit, Score: part.Score,
		})
	}
	if len(p.Boosts) > 0 {
		e.addBoost(p.Boosts, fetched, rescored)
	}
	return e
}

// addBoost shows the boost as signals, so that the parts still add up to the score.
func (e *Explanation) addBoost(boosts []plan.Boost, fetched *plan.Fetched, rescored bool) {
	var first, costly float64
	for _, word := range e.Words {
		first += word.Score
	}
	for _, signal := range fetched.Signals {
		switch {
		case signal.Costly && rescored:
			costly += signal.Score
		case !signal.Costly && !signal.Unboosted:
			first += signal.Score
		}
	}
	if floor := fetched.Boost.Floor; floor > first {
		e.Signals = append(e.Signals, SignalScore{"popularStart", "a popular title starts with the query", floor - first})
		first = floor
	}
	fields := make([]string, len(boosts))
	for i, boost := range boosts {
		fields[i] = boost.Field
	}
	e.Boost = fetched.Boost.Factor
	reason := fmt.Sprintf("boost by %s: × %.3f", strings.Join(fields, ", "), e.Boost)
	e.Signals = append(e.Signals, SignalScore{"boost", reason, float64((first+costly)*e.Boost) - (first + costly)})
}
