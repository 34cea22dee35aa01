// Package model has every constant of the ranking model, and the few formulas
// that more than one stage needs. docs/ranking.md explains them. The costs of
// typos are in package spelling, since word lists use them too.
//
// The goldens in query/testdata show what a change here does.
package model

import "math"

// BM25F, and the plain BM25 that serves as a baseline.
const (
	K1     = 1.2
	BodyB  = 0.6
	TitleB = 0.75
	PlainB = 0.75
)

// The weights that fields have by their names.
const (
	TitleWeight   = 2.0
	HeadingWeight = 1.5

	// HeadingShare is the part of the title bonus that a heading earns.
	HeadingShare = 0.2
	// LongestTitle is the greatest mean length, in words, of a field that counts
	// as a title because the settings weigh it most.
	LongestTitle = 20
)

// Which words are doubted.
const (
	// CommonDocs is the number of documents above which a word is taken as meant.
	CommonDocs = 10
	// A word of at least StrayLetters, in at most StrayDocs, may be a typo in those documents.
	StrayLetters, StrayDocs = 5, 2
	// RivalWeight is the least weight at which a listed word's title can vouch against
	// a rare word that is not listed.
	RivalWeight = 0.2
	// PlausibleCost, for each letter, is the most that the typos in a suggested word may
	// cost if nothing else speaks for them. The other two limit their cost in all.
	PlausibleCost, PlausibleAlone, PlausibleAmongOthers = 0.25, 1.8, 1.2
	// LoneWordCost, for each letter, is the most that typos may cost in a listed word
	// that is the whole query.
	LoneWordCost = 0.15
)

// What the neighbours of a word say of its spelling.
const (
	PairCandidates = 8    // the likeliest spellings that are asked about
	PairGap        = 1    // words that may stand between two neighbours
	PairPlaces     = 3    // times the chance that two words meet at one place
	PairSmoothing  = 0.15 // documents added to both counts
	PairWeight     = 1.5
)

// Which candidates a word has.
const (
	// Unlikely is the share of the likeliest stem's mass below which a stem is dropped.
	Unlikely = 0.01
	// An unknown word is searched up to CheapEdits away, unless a nearer word has LikelyMass.
	CheapEdits, LikelyMass = 2, 0.15
	// ShortQuery is the most words of which a hit is expected to hold all.
	ShortQuery = 6

	// LongestSplit is the most letters in a word that may be several run together.
	// It bounds the work, which grows with the square.
	LongestSplit = 32
	// ShortPart is a length in bytes. Nearly any index has every shorter word.
	ShortPart = 3
	// CommonPart is a number of documents. A split with a short part is not tried
	// beside a good guess if both parts are more common: it is unlikely, and costly
	// to rule out.
	CommonPart = 1000
	// PartCost is what each word of a split costs, in the logarithm of its odds.
	PartCost = 3
)

// What a candidate costs, on the scale of spelling.Cost.
const (
	StemCost       = 1.4 // an unknown word whose stem is known
	SpaceCost      = 0.6 // a missing or added space
	ObscureCost    = 0.3 // on top, for a near word that is rare and not in the word list
	SynonymCost    = 0.2
	CompletionCost = 0.2
	BeginningCost  = 0.6 // on top, for a word that was left unfinished before another
	IrregularCost  = 0.2 // "mice" for "mouse"
)

// What a candidate weighs.
const (
	SynonymWeight    = 0.9
	IrregularWeight  = 0.9
	JoinedWeight     = 0.6 // when both of the joined words are known
	CompletionWeight = 0.9 // of the likeliest completion

	// FormShare is the part of a stem's score that depends on which form a document has.
	FormShare = 0.1
	// OtherFormLikeness is the most that another form can be like a typed one that is indexed.
	OtherFormLikeness = 0.8

	CharacterBoost = 0.5 // of a character that a bigram of the query covers
	CompoundBoost  = 0.5 // of a compound or a name as a whole, besides its parts
	StopPairBoost  = 0.5 // of a stop word beside a word of a short query
)

// The hits with the words as typed come first in a query of up to AsTypedWords. They
// earn AsTypedBonus times the sum of the words' idf, which no other hit can reach.
const AsTypedWords, AsTypedBonus = 3, 3

// AllWordsBonus, times the sum of the words' idf, over one less than their
// number, is earned by a document that holds them all.
const AllWordsBonus = 0.35

// The shares of the title bonus.
const (
	TitleWithoutStopWords = 0.8  // the title is the query, but for stop words
	TitleBeingTyped       = 0.9  // it starts with an unfinished query
	TitleStart            = 0.75 // it starts with a finished one

	// SectionShare is for a page's later sections, so that a search for the page
	// leads to its top.
	SectionShare = 0.5
)

// The proximity bonus.
const (
	ProximityBonus  = 0.2
	ProximityWindow = 3 // positions
)

// The boost.
const (
	// LeastBoost is the factor of a document with the worst value, or none. The best has 1.
	LeastBoost = 0.5
	// PopularStart, times the bonus of a whole title, is the least score of the best
	// document whose title starts with an unfinished query. It is about the most that
	// the words and the bonuses can give.
	PopularStart = 2.5
)

// RescoreDepth is the number of best hits that get the costly signals.
const RescoreDepth = 100

// Feedback.
const (
	FeedbackDocs  = 10
	FeedbackTerms = 40
	// FeedbackPower is that of a hit's score, over the best, in its share of the feedback.
	FeedbackPower = 3
	// FeedbackGain, times the best score, is the most that the new stems can add. A real
	// document has only some of them, and earns far less.
	FeedbackGain = 3
	// FeedbackHitStems bounds the look-ups for one long hit. Its commonest stems are kept.
	FeedbackHitStems = 1000
)

// A Tolerance is the word lengths from which one, two and three edits are forgiven.
type Tolerance [3]int

// Never is a length that no word has.
const Never = math.MaxInt

// UsualTolerance applies to a rare or unknown word.
func UsualTolerance() Tolerance { return Tolerance{4, 7, Never} }

// WideTolerance applies to every word, when the first reading of a query finds too little.
func WideTolerance() Tolerance { return Tolerance{3, 7, Never} }

// LastTolerance applies to a word that nothing else explains.
func LastTolerance() Tolerance { return Tolerance{3, 5, 8} }

// Edits returns how many edits are forgiven in a word of so many letters.
func (t Tolerance) Edits(letters int) (n int) {
	for n < len(t) && letters >= t[n] {
		n++
	}
	return n
}

// IDF returns the inverse document frequency of a word that is in docs of total documents.
func IDF(docs float64, total int) float64 {
	return math.Log(1 + (float64(total)-docs+0.5)/(docs+0.5))
}
