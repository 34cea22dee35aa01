package spelling

import (
	"math/rand/v2"
	"testing"
)

func TestCost(t *testing.T) {
	for _, c := range []struct {
		typed, meant string
		want         float64
	}{
		{"word", "word", 0},
		{"umbrela", "umbrella", 0.3},
		{"untill", "until", 0.5},
		{"recieve", "receive", 0.5},
		{"goverment", "government", 0.5},
		{"seperate", "separate", 0.7},
		{"sence", "sense", 0.7},
		{"wprd", "word", 0.9},
		{"wzrd", "word", 1.1},
		{"zord", "word", 1.4},
		{"ecole", "école", 0.3},
		{"малако", "молоко", 1.4},
		{"", "ab", 1},
	} {
		if got := Cost(c.typed, c.meant); got != c.want {
			t.Errorf("Cost(%q, %q) = %v, want %v", c.typed, c.meant, got, c.want)
		}
	}
}

// plainCost tries every way to explain the last letters.
func plainCost(typed, meant []rune) int32 {
	t, m := len(typed)-1, len(meant)-1
	if t < 0 && m < 0 {
		return 0
	}
	least := int32(1 << 20)
	try := func(fromTyped, fromMeant int, cost int32, possible bool) {
		if possible {
			least = min(least, cost+plainCost(typed[:t+1-fromTyped], meant[:m+1-fromMeant]))
		}
	}
	try(0, 1, costOmitted, m >= 0)
	try(0, 1, costUndoubled, m > 0 && meant[m] == meant[m-1])
	try(1, 0, costExtra, t >= 0)
	try(1, 0, costExtraVowel, t >= 0 && letterOf(typed[t]).vowel)
	try(1, 0, costDoubled, t > 0 && typed[t] == typed[t-1])
	try(2, 2, costSwapped, t > 0 && m > 0 && typed[t] == meant[m-1] && typed[t-1] == meant[m])
	if t >= 0 && m >= 0 {
		l := letterOf(meant[m])
		try(1, 1, replacement(letterOf(typed[t]), l, sounds.of(l.base), keys.of(l.base)), true)
	}
	return least
}

func TestCostsAgreeWithRecursion(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	word := func() []rune {
		chars := make([]rune, rng.IntN(5))
		for i := range chars {
			chars[i] = []rune("aeéscd")[rng.IntN(6)]
		}
		return chars
	}
	for range 1000 {
		typed, meant, least := word(), word(), 100.0
		for n := range len(meant) + 1 {
			want := plainCost(typed, meant[:n])
			if n > 0 && len(typed) > 0 && letterOf(typed[0]).base != letterOf(meant[0]).base {
				want += costFirstLetter
			}
			got := Cost(string(typed), string(meant[:n]))
			if least = min(least, got); got != float64(want)/costScale {
				t.Fatalf("Cost(%q, %q) = %v, want %d hundredths", string(typed), string(meant[:n]), got, want)
			}
		}
		if got := PrefixCost(string(typed), string(meant)); got != least {
			t.Fatalf("PrefixCost(%q, %q) = %v, want %v", string(typed), string(meant), got, least)
		}
	}
}

func TestCostAllocatesNothing(t *testing.T) {
	if n := testing.AllocsPerRun(10, func() { Cost("delievries", "déliveries") }); n != 0 {
		t.Errorf("%v allocations", n)
	}
}
