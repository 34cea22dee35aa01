package arena

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSlicesStartAsZerosAndNeverOverlap(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	var a Of[int]
	for range 5 {
		var got, want [][]int
		for i := 1; i < 60; i++ {
			s := a.Take(rng.IntN(1 << rng.IntN(21)))
			if slices.ContainsFunc(s, func(n int) bool { return n != 0 }) {
				t.Fatal("a slice has what an earlier one held")
			}
			copy(s, slices.Repeat([]int{i}, len(s)))
			got, want = append(got, s), append(want, slices.Clone(s))
			grown := rng.IntN(len(got))
			got[grown], want[grown] = a.Append(got[grown], -i), append(want[grown], -i)
		}
		if !slices.EqualFunc(got, want, slices.Equal) {
			t.Fatal("one slice has overwritten another")
		}
		a.Reset()
	}
}
