package postings

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/nearword/nearword/internal/index/packed"
)

// A plainList is what a list must read back as.
type plainList struct {
	docs, freqs, gaps []uint32
	positions         [][]uint32
}

func lengthOf(doc uint32) uint32 { return doc % 37 }

func zeros(size int) []byte { return make([]byte, size) }

func randomDocs(rng *rand.Rand, from, to uint32, density float64) (docs []uint32) {
	for doc := from; doc < to; doc++ {
		if rng.Float64() < density {
			docs = append(docs, doc)
		}
	}
	return docs
}

func randomList(rng *rand.Rand, docs []uint32) (plainList, Buffer) {
	plain, buffer := plainList{docs: docs}, Buffer{Field: 3, Docs: docs}
	for range docs {
		freq := 1 + rng.IntN(2)*rng.IntN(4)
		if rng.IntN(500) == 0 {
			freq = 300
		}
		var positions []uint32
		for position := uint32(0); len(positions) < freq; {
			gap := rng.Uint32N(1 << rng.IntN(16))
			position += gap
			positions, buffer.Gaps = append(positions, position), append(buffer.Gaps, gap)
		}
		plain.freqs, plain.positions = append(plain.freqs, uint32(freq)), append(plain.positions, positions)
	}
	buffer.Freqs, plain.gaps = plain.freqs, buffer.Gaps
	return plain, buffer
}

// shapes covers short and long lists, both kinds of container, and their edges.
func shapes(rng *rand.Rand) map[string][]uint32 {
	return map[string][]uint32{
		"one":             {7},
		"longest short":   randomDocs(rng, 100, 100+maxShort, 1),
		"shortest long":   randomDocs(rng, 0, maxShort+1, 1),
		"one block":       randomDocs(rng, 65500, 65500+BlockSize, 1),
		"sparse":          randomDocs(rng, 0, 300_000, 0.002),
		"fullest array":   randomDocs(rng, 0, maxArray, 1),
		"emptiest bitset": randomDocs(rng, 65535-maxArray, 65537, 1),
		"mixed":           append(randomDocs(rng, 0, 70_000, 0.1), randomDocs(rng, 200_000, 260_000, 0.01)...),
		"bitsets":         append(randomDocs(rng, 60_000, 140_000, 0.3), randomDocs(rng, 190_000, 260_000, 0.07)...),
		"full container":  randomDocs(rng, 65536, 2*65536+5, 1),
	}
}

func TestListsReadBack(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for name, docs := range shapes(rng) {
		t.Run(name, func(t *testing.T) {
			rng := rand.New(rand.NewPCG(2, uint64(len(docs))))
			plain, buffer := randomList(rng, docs)
			list, err := new(Encoder).List(buffer, lengthOf, zeros)
			if err != nil {
				t.Fatal(err)
			}
			checkWhole(t, &list, plain)
			for _, density := range []float64{0.0001, 0.0002, 0.0005, 0.03, 1} {
				checkIntersection(t, &list, plain, randomDocs(rng, 0, docs[len(docs)-1]+70_000, density))
			}
			middle := docs[len(docs)/2]
			checkIntersection(t, &list, plain, randomDocs(rng, middle, middle+2000, 0.5))
		})
	}
}

func checkWhole(t *testing.T, list *List, plain plainList) {
	if list.Count != len(plain.docs) || !slices.Equal(list.AppendDocs(nil), plain.docs) {
		t.Fatal("AppendDocs differs")
	}
	set := make([]uint64, plain.docs[len(plain.docs)-1]/64+1)
	if list.Mark(set); !slices.Equal(roaring.FromDense(set, false).ToArray(), plain.docs) {
		t.Fatal("Mark differs")
	}
	var gaps []uint32
	for block := range list.Blocks() {
		docs, freqs := list.Decode(block, &Block{})
		gaps, _ = list.AppendGaps(gaps, block, freqs)
		from, bound := block*BlockSize, list.BlockBound(block)
		if !slices.Equal(docs, plain.docs[from:from+len(docs)]) || !slices.Equal(freqs, plain.freqs[from:from+len(docs)]) {
			t.Fatalf("block %d differs", block)
		}
		checkCompetitive(t, list, block, docs, freqs)
		for i, doc := range docs {
			if !bound.Admits(freqs[i], lengthOf(doc)) || (0.4+0.05*float64(max(lengthOf(doc), 1)))/float64(freqs[i]) < bound.Least(0.4, 0.05)-1e-12 {
				t.Fatalf("document %d escapes the bound %+v", doc, bound)
			}
		}
	}
	if !slices.Equal(gaps, plain.gaps) {
		t.Fatal("AppendGaps differs")
	}
}

func checkCompetitive(t *testing.T, list *List, block int, docs, freqs []uint32) {
	for _, fixed := range []float64{0.2, 1, 1.1, 2, 2.5} {
		keptDocs, keptFreqs := list.DecodeCompetitive(block, &Block{}, fixed, 0.05)
		for i, doc := range docs {
			at, kept := slices.BinarySearch(keptDocs, doc)
			if kept && keptFreqs[at] != freqs[i] || !kept && float64(freqs[i]) >= fixed+0.05*float64(lengthOf(doc)) {
				t.Fatalf("DecodeCompetitive loses document %d, or its frequency", doc)
			}
		}
	}
}

func TestShortListsOfEveryWidth(t *testing.T) {
	for width := range 33 {
		for freq := uint32(1); freq < 20; freq++ {
			gaps := make([]uint32, freq)
			gaps[freq-1] = 1<<width - 1
			list, _ := new(Encoder).List(Buffer{Docs: []uint32{3}, Freqs: []uint32{freq}, Gaps: gaps}, lengthOf, zeros)
			if got, err := list.AppendGaps(nil, 0, []uint32{freq}); err != nil || !slices.Equal(got, gaps) {
				t.Fatalf("%v read back as %v, %v", gaps, got, err)
			}
		}
	}
}

func checkIntersection(t *testing.T, list *List, plain plainList, docs []uint32) {
	var want []Hit
	for i, doc := range docs {
		if rank, ok := slices.BinarySearch(plain.docs, doc); ok {
			want = append(want, Hit{uint32(i), uint32(rank), plain.freqs[rank]})
		}
	}
	var probe Probe
	probe.Reset(plain.docs, 1<<19) // nothing of this may remain
	probe.Reset(docs, 1<<19)
	if got := list.Intersect(nil, &probe); !slices.Equal(got, want) {
		t.Fatalf("Intersect gives %d hits, want %d, or others", len(got), len(want))
	}
	var positions []Position
	for _, hit := range want {
		for _, position := range plain.positions[hit.Rank] {
			positions = append(positions, At(hit.Index, position+2))
		}
	}
	if got, err := list.AppendPositions(nil, want, 2); err != nil || !slices.Equal(got, positions) {
		t.Fatalf("AppendPositions gives %d positions, want %d, or others; error: %v", len(got), len(positions), err)
	}
}

// The bitmap of a long list is in the portable format, which any roaring library reads.
func TestBitmapsAreRoaring(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for name, docs := range shapes(rng) {
		_, buffer := randomList(rng, docs)
		list, err := new(Encoder).List(buffer, lengthOf, zeros)
		if err != nil {
			t.Fatal(err)
		}
		if list.short() {
			continue
		}
		read := roaring.New()
		if _, err := read.ReadFrom(bytes.NewReader(list.bitmap)); err != nil || read.Validate() != nil || !slices.Equal(read.ToArray(), docs) {
			t.Errorf("%s: the library reads other documents; error: %v", name, err)
		}
		if written := roaring.BitmapOf(docs...); !written.HasRunCompression() {
			if want, err := written.ToBytes(); err != nil || !bytes.Equal(list.bitmap, want) {
				t.Errorf("%s: the library writes other bytes; error: %v", name, err)
			}
		}
	}
}

func TestRecordKeepsFieldsApart(t *testing.T) {
	buffers := []Buffer{
		{Field: 0, Docs: []uint32{4}, Freqs: []uint32{2}, Gaps: []uint32{1, 1}},
		{Field: 9000, Docs: []uint32{1, 4}, Freqs: []uint32{1, 1}, Gaps: []uint32{5, 6}},
	}
	record, err := new(Encoder).Append([]byte("before"), buffers, func(int, uint32) uint32 { return 9 })
	if err != nil {
		t.Fatal(err)
	}
	region := packed.NewRegion(record, nil)
	lists, err := Read(nil, &region, len("before"))
	if err != nil || len(lists) != 2 {
		t.Fatalf("Read gives %d lists, %v", len(lists), err)
	}
	for i := range lists {
		if err := lists[i].Load(); err != nil || lists[i].Field != buffers[i].Field || !slices.Equal(lists[i].AppendDocs(nil), buffers[i].Docs) {
			t.Errorf("list %d differs; error: %v", i, err)
		}
	}
}

func TestSum(t *testing.T) {
	var sum Buffer
	sum.Sum(&Buffer{Docs: []uint32{1, 5, 9}, Freqs: []uint32{1, 2, 3}}, &Buffer{Docs: []uint32{0, 5, 6}, Freqs: []uint32{4, 5, 6}})
	if !slices.Equal(sum.Docs, []uint32{0, 1, 5, 6, 9}) || !slices.Equal(sum.Freqs, []uint32{4, 1, 7, 6, 3}) {
		t.Errorf("Sum = %+v", sum)
	}
}
