package stats

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func near(a, b, tolerance float64) bool { return math.Abs(a-b) <= tolerance }

// enumerate is the randomisation test in whole numbers, which have no rounding.
func enumerate(differences []int) float64 {
	ways, observed := map[int]float64{0: 1}, 0 // the chance of each sum
	for _, d := range differences {
		next := map[int]float64{}
		for sum, chance := range ways {
			next[sum+d] += chance / 2
			next[sum-d] += chance / 2
		}
		ways, observed = next, observed+d
	}
	p := 0.0
	for sum, chance := range ways {
		if sum*sum >= observed*observed {
			p += chance
		}
	}
	return p
}

// tenths returns differences like those of P@10, and the same times ten.
func tenths(random *rand.Rand, n int) (differences []float64, whole []int) {
	a, b := make([]float64, n), make([]float64, n)
	for i := range n {
		x, y := random.IntN(11), random.IntN(10)
		a[i], b[i], whole = float64(x)/10, float64(y)/10, append(whole, x-y)
	}
	return Differences(a, b), whole
}

func TestRandomisationEqualsEnumeration(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for i := range 200 {
		differences, whole := tenths(random, 1+i%15)
		if got, want := Randomisation(differences, 1, 0), enumerate(whole); !near(got, want, 1e-12) {
			t.Fatalf("%v: p = %v, want %v", whole, got, want)
		}
	}
}

func TestSampledRandomisationIsNearEnumeration(t *testing.T) {
	const trials = 40_000
	random := rand.New(rand.NewPCG(3, 4))
	for _, n := range []int{30, 64, 71, 140} {
		differences, whole := tenths(random, n)
		got, want := Randomisation(differences, trials, 1), enumerate(whole)
		if !near(got, want, 4*math.Sqrt(want*(1-want)/trials)+1./trials) {
			t.Errorf("%d topics: p = %v, want about %v", n, got, want)
		}
		if again := Randomisation(differences, trials, 1); again != got {
			t.Errorf("%d topics: one seed gave %v and %v", n, got, again)
		}
	}
}

// On normal differences the t test approximates the test of every choice of signs.
func TestTTestIsNearEnumeration(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 20 {
		differences := make([]float64, 16)
		for i := range differences {
			differences[i] = random.NormFloat64() + 0.4
		}
		if got, want := TTest(differences), Randomisation(differences, 1, 0); !near(got, want, 0.03) {
			t.Errorf("%v: p = %v, want about %v", differences, got, want)
		}
	}
}

func TestTTestEqualsClosedForms(t *testing.T) {
	if got, want := TTest([]float64{1, 3}), 1-2*math.Atan(2)/math.Pi; !near(got, want, 1e-12) {
		t.Errorf("t = 2 with 1 degree of freedom: p = %v, want %v", got, want)
	}
	if got, want := TTest([]float64{-1, -2, -3}), 1-math.Sqrt(12./14); !near(got, want, 1e-12) {
		t.Errorf("t² = 12 with 2 degrees of freedom: p = %v, want %v", got, want)
	}
}

func TestStudentsSleepData(t *testing.T) {
	gains := []float64{1.2, 2.4, 1.3, 1.3, 0, 1, 1.8, 0.8, 4.6, 1.4}
	if p, margin := TTest(gains), Margin(gains, 0.05); !near(p, 0.002833, 1e-6) || !near(margin, 0.879886, 1e-6) {
		t.Errorf("p = %v, margin = %v", p, margin)
	}
}

func TestDifferencesThatDoNotVary(t *testing.T) {
	same, steady := Differences([]float64{0.3, 1}, []float64{math.Nextafter(0.3, 1), 1}), []float64{0.5, 0.5, 0.5}
	got := []float64{TTest(same), Randomisation(same, 1, 0), Margin(same, 0.05), TTest(steady), Randomisation(steady, 1, 0)}
	if want := []float64{1, 1, 0, 0, 0.25}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestCorrections(t *testing.T) {
	p := []float64{0.04, 0.01, 0.6, 0.03}
	equal := func(a, b float64) bool { return near(a, b, 1e-12) }
	if got := Holm(p); !slices.EqualFunc(got, []float64{0.09, 0.04, 0.6, 0.09}, equal) {
		t.Errorf("Holm: %v", got)
	}
	if got := Bonferroni(p); !slices.EqualFunc(got, []float64{0.16, 0.04, 1, 0.12}, equal) {
		t.Errorf("Bonferroni: %v", got)
	}
}
