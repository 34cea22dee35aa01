package intern

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"
)

// randomText favours what could confuse keys: zeros, 0xff, and lengths around 8.
func randomText(r *rand.Rand) []byte {
	text := make([]byte, r.IntN(12))
	for i := range text {
		text[i] = "\x00a\xff"[r.IntN(3)]
	}
	return text
}

func TestTableEqualsAMap(t *testing.T) {
	var table Table
	plain, r := map[string]uint32{}, rand.New(rand.NewPCG(1, 0))
	for range 50_000 {
		text := randomText(r)
		want, known := plain[string(text)]
		if n, ok := table.Find(text); ok != known || ok && n != want {
			t.Fatalf("Find(%q) = %d, %v; want %d, %v", text, n, ok, want, known)
		}
		if !known {
			want = uint32(len(plain))
			plain[string(text)] = want
		}
		if n, added := table.Add(text); n != want || added == known || table.At(n) != string(text) {
			t.Fatalf("Add(%q) = %d, %v; want %d, %v", text, n, added, want, !known)
		}
	}
}

func TestOrderEqualsAPlainSort(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 0))
	keys, want := make([]string, 5000), make([]uint32, 5000)
	for i := range keys {
		keys[i], want[i] = string(randomText(r)), uint32(i)
	}
	slices.SortStableFunc(want, func(a, b uint32) int { return cmp.Compare(keys[a], keys[b]) })
	if got := Order(len(keys), func(i uint32) string { return keys[i] }, cmp.Compare[uint32]); !slices.Equal(got, want) {
		t.Error("the orders differ")
	}
}
