// Package expand turns a parsed query into a plan: it asks the index which words
// each typed one may have meant, and weighs them. docs/ranking.md explains the
// model whose constants are in this file.
package expand

import "math"

// BM25F.
const (
	DefaultK1 = 1.2
	bodyB     = 0.6
	titleB    = 0.75
	flatB     = 0.75

	titleWeight   = 2.0
	headingWeight = 1.5
	headingShare  = 0.2 // of the title bonus
	longestTitle  = 20  // mean words, for a field that its weight alone marks as a title
)

// Candidates.
const (
	// A word in more documents than this is taken as meant.
	commonDocs = 10
	// A stem with less than this share of the likeliest one's mass is dropped.
	unlikely = 0.01

	stemCost       = 1.4 // of an unknown word whose stem is known
	spaceCost      = 0.6 // of a missing or added space, as of any omission
	synonymCost    = 0.2
	completionCost = 0.2

	synonymWeight    = 0.9
	joinedWeight     = 0.6 // when both of the joined words are known
	completionWeight = 0.9 // of the likeliest completion
	otherFormCap     = 0.8 // the likeness of any form but the typed one, if that is indexed
)

// Bonuses.
const (
	shortQuery     = 6    // words, up to which holding all of them matters
	allWordsBonus  = 0.35 // times the sum of their idf, over one less than their number
	proximityBonus = 0.2
	characterBoost = 0.5 // of a character that a bigram of the query covers
	compoundBoost  = 0.5 // of a compound as a whole, besides its parts
)

// Feedback.
const (
	FeedbackDocs   = 10
	feedbackTerms  = 10
	feedbackShare  = 0.3 // of the expanded query's weight
	feedbackCommon = 0.1 // a stem in a greater share of the documents says nothing
)

// reach is the word lengths from which one, two and three edits are forgiven.
type reach [3]int

const never = math.MaxInt

func usualReach() reach   { return reach{4, 7, never} }
func wideReach() reach    { return reach{3, 7, never} }
func nearestReach() reach { return reach{3, 5, 8} }

func (r reach) edits(letters int) (n int) {
	for n < len(r) && letters >= r[n] {
		n++
	}
	return n
}

func idf(docs float64, total int) float64 {
	return math.Log(1 + (float64(total)-docs+0.5)/(docs+0.5))
}
