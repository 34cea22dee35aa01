package postings

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/nearword/nearword/internal/index/packed"
)

const fuzzDocs = 1 << 18

// FuzzRoundTrip encodes a list and reads it back in every way. Each three bytes of
// the input are a run of documents: a gap before it, its length, and its stride.
func FuzzRoundTrip(f *testing.F) {
	f.Add([]byte{0, 0, 0}, uint64(1))
	f.Add([]byte{3, 40, 1, 255, 130, 0}, uint64(2))
	f.Add([]byte{250, 255, 0, 0, 255, 2}, uint64(3))
	f.Fuzz(func(t *testing.T, runs []byte, seed uint64) {
		var docs []uint32
		for doc := uint32(0); len(runs) >= 3 && len(docs) < 3*maxArray; runs = runs[3:] {
			doc += uint32(runs[0]) * uint32(runs[0])
			for n := int(runs[1]) * int(runs[1]) / 12; n >= 0 && doc < fuzzDocs; n-- {
				docs, doc = append(docs, doc), doc+1+uint32(runs[2])
			}
		}
		if len(docs) == 0 {
			return
		}
		rng := rand.New(rand.NewPCG(seed, 0))
		plain, buffer := randomList(rng, docs)
		list, err := new(Encoder).List(buffer, lengthOf, zeros)
		if err == nil {
			err = list.Validate(fuzzDocs)
		}
		if err != nil {
			t.Fatal(err)
		}
		checkWhole(t, &list, plain)
		from := docs[rng.IntN(len(docs))] &^ 1023
		checkIntersection(t, &list, plain, randomDocs(rng, from, from+1<<rng.IntN(17), 1/float64(int(1)<<rng.IntN(12))))
	})
}

// FuzzRead reads any bytes as a record. Each list is refused, or else all ways of
// reading it agree.
func FuzzRead(f *testing.F) {
	rng := rand.New(rand.NewPCG(4, 4))
	for _, docs := range [][]uint32{{7, 300}, randomDocs(rng, 65500, 65640, 1), randomDocs(rng, 0, maxArray+1, 1)} {
		_, buffer := randomList(rng, docs)
		record, err := new(Encoder).Append(nil, []Buffer{buffer}, func(int, uint32) uint32 { return 9 })
		if err != nil {
			f.Fatal(err)
		}
		f.Add(record)
	}
	f.Add([]byte{4, 0, 40, 1, 0, 0})   // a long list without its block table
	f.Add([]byte{4, 0, 1, 2, 0, 3, 3}) // more documents than its count
	f.Fuzz(func(t *testing.T, record []byte) {
		region := packed.NewRegion(slices.Concat(record, zeros(Slack)), nil)
		lists, _ := Read(nil, &region, 0)
		for i := range lists {
			if lists[i].Validate(fuzzDocs) == nil {
				checkReadersAgree(t, &lists[i])
			}
		}
	})
}

func checkReadersAgree(t *testing.T, list *List) {
	var plain plainList
	for block := range list.Blocks() {
		docs, freqs := list.Decode(block, &Block{})
		if sum(freqs) > 1<<16 {
			return // positions of no bits each would fill the memory
		}
		gaps, err := list.AppendGaps(nil, block, freqs)
		if err != nil {
			t.Fatal(err)
		}
		for _, freq := range freqs {
			positions, position := make([]uint32, freq), uint64(0)
			for i := range positions {
				if position += uint64(gaps[i]); position > 1<<31 {
					return // no document is that long
				}
				positions[i] = uint32(position)
			}
			plain.positions, gaps = append(plain.positions, positions), gaps[freq:]
		}
		plain.docs, plain.freqs = append(plain.docs, docs...), append(plain.freqs, freqs...)
	}
	if !slices.Equal(list.AppendDocs(nil), plain.docs) {
		t.Fatal("AppendDocs differs from Decode")
	}
	list.Mark(make([]uint64, fuzzDocs/64))
	checkIntersection(t, list, plain, plain.docs)
	checkIntersection(t, list, plain, plain.docs[len(plain.docs)-1:])
}
