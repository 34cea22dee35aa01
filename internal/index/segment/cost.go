package segment

// What each thing costs in memory, in bytes, at the fullest moment of writing a
// segment. TestCostsAreHonest holds them to the heap.
const (
	tokenCost    = 8
	heldRunCost  = 28
	runCost      = 24
	termCost     = 210
	termByteCost = 4
	fieldCost    = 1500
	workerCost   = 2 << 20 // its compressor and its chunk

	// A merge streams documents and postings, but for one stem's at a time. It
	// holds the terms, lengths and columns.
	mergeDocCost    = 48
	mergeColumnCost = 4 // for each stored byte
)

// A footprint is a Builder's memory, in three kinds. The workers' tables are gone
// before writing starts, so those two never count together.
type footprint struct{ held, working, writing int }

func (f *footprint) add(more footprint) {
	f.held += more.held
	f.working += more.working
	f.writing += more.writing
}

func (f *footprint) peak() int { return f.held + max(f.working, f.writing) }

// MergeCost estimates the memory that the segment adds to a merge, in bytes. It
// assumes that no other segment shares a word with it.
func (s *Segment) MergeCost() int {
	sizes := s.Sizes()
	return termCost*s.Vocabulary.Terms() + sizes.Vocabulary + sizes.Postings/4 +
		mergeDocCost*s.Docs + mergeColumnCost*sizes.Columns
}
