package stats

import (
	"math"
	"math/rand/v2"
	"slices"
)

// maxExact is the most differences for which every choice of signs is tried.
const maxExact = 20

// Randomisation returns the p-value of Fisher's randomisation test: the share
// of the ways to sign the differences whose sum is as far from 0 as theirs.
// It is exact for up to 20 differences other than 0. For more it is estimated
// from seeded trials, with the observed signs as one more, so it is never 0.
func Randomisation(differences []float64, trials int, seed uint64) float64 {
	differences = slices.DeleteFunc(slices.Clone(differences), func(d float64) bool { return d == 0 })
	sums := newSignedSums(differences)
	signs := make([]uint64, len(differences)/64+1)

	// Measures such as P@10 give many sums that are equal but for rounding.
	threshold := math.Abs(sums.of(signs)) - Negligible*float64(len(differences))
	extreme := 0
	count := func() {
		if math.Abs(sums.of(signs)) >= threshold {
			extreme++
		}
	}
	if len(differences) <= maxExact {
		ways := uint64(1) << len(differences)
		for signs[0] = range ways {
			count()
		}
		return float64(extreme) / float64(ways)
	}
	random := rand.NewPCG(seed, uint64(len(differences)))
	for range trials {
		for i := range signs {
			signs[i] = random.Uint64()
		}
		count()
	}
	return float64(extreme+1) / float64(trials+1)
}

// signedSums holds, for each eight differences, their sum under each choice of
// signs, so that a trial costs one look-up for eight topics.
type signedSums [][256]float64

func newSignedSums(differences []float64) signedSums {
	sums := make(signedSums, (len(differences)+7)/8)
	for i, d := range differences {
		for signs := range 256 {
			sums[i/8][signs] += d * float64(1-2*(signs>>(i%8)&1))
		}
	}
	return sums
}

// of returns the sum of the differences, with those whose bit is set negated.
func (s signedSums) of(signs []uint64) float64 {
	sum := 0.0
	for i := range s {
		sum += s[i][byte(signs[i/8]>>(i%8*8))]
	}
	return sum
}
