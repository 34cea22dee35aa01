package plan

// FetchBytes is about the most that one call of Fetch returns, unless a single
// document is larger. A page of large documents is thus never in memory at once.
const FetchBytes = 1 << 20

// A FetchRequest asks for more about some entries.
type FetchRequest struct {
	Addresses []Address

	Document bool
	// Fields, if there are any, cuts each document down to the members that hold these fields.
	Fields []string

	Marks   bool // where the query's words are in the document
	Missing bool // which of the plan's Words it lacks
	Clauses bool // what each clause scores
	Signals bool // what each signal adds
}

// Fetched answers a FetchRequest for one entry.
type Fetched struct {
	JSON    []byte
	Leaves  []MarkedLeaf
	Missing []int // clauses
	Clauses []ClauseScore
	Signals []SignalScore // those that add something
	Boost   BoostScore    // comes with Signals, if the plan has Boosts
}

// Size returns about how many bytes f holds.
func (f *Fetched) Size() int {
	const perLeaf, perMark, perClause = 48, 12, 32
	size := len(f.JSON) + perClause*len(f.Clauses)
	for _, leaf := range f.Leaves {
		size += perLeaf + perMark*len(leaf.Marks)
	}
	return size
}

// A MarkedLeaf is a value of a document in which the query was found.
type MarkedLeaf struct {
	Field string
	Leaf  int // counts the document's leaves in order
	Marks []Mark
}

// A Mark is the bytes of a leaf's text that matched a clause.
type Mark struct{ Start, End, Clause int32 }

// A ClauseScore is what a clause adds to a score, through its best candidate.
type ClauseScore struct {
	Candidate              int // NoCandidate if the document has none
	Saturation, Fit, Score float64
}

// NoCandidate stands where there is no candidate to number.
const NoCandidate = -1

// A SignalScore is what a signal adds to a score.
type SignalScore struct {
	Name      string
	Score     float64
	Costly    bool // it counts only if the entry was rescored
	Unboosted bool // it is added after the boost
}

// A BoostScore is what the boosts do to a document's score. What the words and the
// bonuses give is raised to at least Floor. That and the costly signals are then
// multiplied by Factor.
type BoostScore struct{ Floor, Factor float64 }
