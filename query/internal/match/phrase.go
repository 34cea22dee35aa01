package match

import (
	"context"
	"slices"

	"github.com/nearword/nearword/internal/index/postings"
	"github.com/nearword/nearword/query/internal/arena"
	"github.com/nearword/nearword/query/internal/docset"
	"github.com/nearword/nearword/query/internal/lookup"
	"github.com/nearword/nearword/query/internal/plan"
)

// Phrases reads positions: it finds words in sequence, for phrases and titles, and
// where single words stand, for proximity.
type Phrases struct {
	sets *docset.Pool

	// These hold the lists of the phrases that were found, until Reset.
	docs    arena.Of[uint32]
	fits    arena.Of[float64]
	records arena.Of[byte]

	occurrences arena.Spares[Occurrence]
	positions   arena.Spares[postings.Position]
	probes      []*postings.Probe
	hits        []postings.Hit
	counts      []uint32
	encoder     postings.Encoder
}

// NewPhrases returns a phrase matcher that borrows sets from a pool.
func NewPhrases(sets *docset.Pool) *Phrases { return &Phrases{sets: sets} }

// Reset ends the life of the lists that were made for a search.
func (p *Phrases) Reset() {
	p.docs.Reset()
	p.fits.Reset()
	p.records.Reset()
}

// Count counts the live documents of a segment that hold a phrase.
func (p *Phrases) Count(ctx context.Context, segment *lookup.Segment, phrase *plan.Phrase) (int, error) {
	slots, err := segment.Opener.Open(ctx, phrase.Slots)
	if err != nil {
		return 0, err
	}
	c := lookup.Candidate{Candidate: &plan.Candidate{Phrase: phrase}, Slots: slots}
	if err := p.fillPhrase(ctx, segment, &c); err != nil {
		return 0, err
	}
	return segment.Terms.CountLists(c.Lists)
}

// fillLists gives each phrase among the clauses' candidates its lists, and drops
// the phrases that the segment lacks.
func (p *Phrases) fillLists(ctx context.Context, segment *lookup.Segment, clauses []*lookup.Clause) error {
	for _, clause := range clauses {
		hasPhrase := false
		for i := range clause.Candidates {
			if c := &clause.Candidates[i]; c.Slots != nil {
				hasPhrase = true
				if err := p.fillPhrase(ctx, segment, c); err != nil {
					return err
				}
			}
		}
		if hasPhrase {
			clause.Candidates = slices.DeleteFunc(clause.Candidates, func(c lookup.Candidate) bool { return len(c.Lists) == 0 })
		}
	}
	return nil
}

// fillPhrase finds a phrase's matches in each field, and encodes them as lists.
func (p *Phrases) fillPhrase(ctx context.Context, segment *lookup.Segment, c *lookup.Candidate) error {
	if err := p.fillLists(ctx, segment, c.Slots); err != nil {
		return err
	}
	for field := range c.Slots[0].Fields {
		found, err := p.find(ctx, Field{segment, field}, c)
		if err != nil {
			return err
		}
		if len(found.Docs) == 0 {
			continue
		}
		list, err := p.encoder.List(found.Buffer, segment.Layout.Fields[field].Lengths.Content, p.records.Take)
		if err != nil {
			return err
		}
		c.Lists, c.Fits = append(c.Lists, list), append(c.Fits, found.fits)
	}
	return nil
}

// A Field is one field of a segment. No phrase spans two.
type Field struct {
	Segment *lookup.Segment
	Number  int
}

// phrasePostings has, for each document, how often a phrase is in one field and
// how well its best match there fits.
type phrasePostings struct {
	postings.Buffer
	fits []float64
}

func (p *Phrases) newPostings(field, room int) phrasePostings {
	return phrasePostings{
		postings.Buffer{Field: field, Docs: p.docs.Room(room), Freqs: p.docs.Room(room)},
		p.fits.Room(room),
	}
}

// add takes a match. Matches come in the order of their documents.
func (f *phrasePostings) add(doc uint32, fit float64) {
	if last := len(f.Docs) - 1; last >= 0 && f.Docs[last] == doc {
		f.Freqs[last]++
		f.fits[last] = max(f.fits[last], fit)
		return
	}
	f.Docs, f.Freqs, f.fits = append(f.Docs, doc), append(f.Freqs, 1), append(f.fits, fit)
}

func (p *Phrases) find(ctx context.Context, field Field, c *lookup.Candidate) (phrasePostings, error) {
	order := rarestFirst(c.Slots, field.Number)
	if order == nil {
		return phrasePostings{}, nil
	}
	switch exact, err := isExact(field.Segment, c); {
	case err != nil:
		return phrasePostings{}, err
	case exact:
		return p.findExact(ctx, field, c.Slots, order)
	}
	const atOnce = 1 << 14 // documents, whose occurrences are all in memory
	docs := p.holdingAll(field, c.Slots, order, nil)
	found := p.newPostings(field.Number, len(docs))
	for some := range slices.Chunk(docs, atOnce) {
		runs, err := p.findSloppy(ctx, field, c.Slots, c.Phrase.Slop, some)
		if err != nil {
			return phrasePostings{}, err
		}
		for _, run := range runs {
			found.add(run.Doc, run.Weight)
		}
		p.Free(runs)
	}
	return found, ctx.Err()
}

// InARow returns where the slots are filled one after another in a field of some
// documents, in the order of document and end. The result may be given to Free.
func (p *Phrases) InARow(ctx context.Context, field Field, slots []*lookup.Clause, among docset.Set) ([]Occurrence, error) {
	order := rarestFirst(slots, field.Number)
	if order == nil {
		return nil, nil
	}
	return p.findSloppy(ctx, field, slots, 0, p.holdingAll(field, slots, order, among))
}

// Free takes back occurrences that are no longer used.
func (p *Phrases) Free(occurrences []Occurrence) { p.occurrences.Put(occurrences) }

// newProbe returns a probe for some documents, to be given back with freeProbe.
func (p *Phrases) newProbe(field Field, docs []uint32) *postings.Probe {
	if len(p.probes) == 0 {
		p.freeProbe(&postings.Probe{})
	}
	probe := p.probes[len(p.probes)-1]
	p.probes = p.probes[:len(p.probes)-1]
	probe.Reset(docs, field.Segment.Docs)
	return probe
}

func (p *Phrases) freeProbe(probe *postings.Probe) { p.probes = append(p.probes, probe) }
