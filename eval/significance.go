package eval

import (
	"cmp"
	"context"
	"fmt"

	"github.com/nearword/nearword/eval/internal/stats"
)

// A Correction allows for making several tests at once.
type Correction string

// The corrections. The zero value is Holm.
const (
	Holm         Correction = "holm"
	Bonferroni   Correction = "bonferroni"
	NoCorrection Correction = "none"
)

// Significance says how differences are tested. The zero value works.
type Significance struct {
	Alpha      float64 // the level of the tests, and 1 less the confidence; 0.05 if 0
	Correction Correction

	// The randomisation test is exact when up to 20 topics differ. Otherwise
	// it makes Trials seeded trials, or 100,000 if that is 0.
	Trials int
	Seed   uint64
}

func (s Significance) validate() error {
	switch {
	case !(s.Alpha >= 0 && s.Alpha < 1):
		return fmt.Errorf("alpha is %v, but must be between 0 and 1", s.Alpha)
	case s.Trials < 0:
		return fmt.Errorf("the number of trials is %d, but must be positive", s.Trials)
	case s.corrector() == nil:
		return fmt.Errorf("unknown correction %q; choose holm, bonferroni or none", string(s.Correction))
	}
	return nil
}

func (s Significance) alpha() float64 { return cmp.Or(s.Alpha, 0.05) }

func (s Significance) corrector() func([]float64) []float64 {
	switch s.Correction {
	case "", Holm:
		return stats.Holm
	case Bonferroni:
		return stats.Bonferroni
	case NoCorrection:
		return func(p []float64) []float64 { return p }
	}
	return nil
}

// A Difference is how one system's scores differ from another's on the same topics.
type Difference struct {
	Mean      float64
	Low, High float64 // the confidence interval of Mean, by Student's t, uncorrected

	// The two-sided p-values of the paired tests, corrected.
	TTest, Randomisation float64

	// Significant is whether both are below alpha.
	Significant bool

	Wins, Ties, Losses int
}

// test tests a family of comparisons, each of which is a difference by topic.
func (s Significance) test(ctx context.Context, family [][]float64) ([]Difference, error) {
	byT, byChance := make([]float64, len(family)), make([]float64, len(family))
	for i, differences := range family {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if len(differences) < 2 {
			return nil, fmt.Errorf("a test needs at least 2 judged topics, but there are %d", len(differences))
		}
		byT[i] = stats.TTest(differences)
		byChance[i] = stats.Randomisation(differences, cmp.Or(s.Trials, 100_000), s.Seed)
	}
	byT, byChance = s.corrector()(byT), s.corrector()(byChance)
	results := make([]Difference, len(family))
	for i, differences := range family {
		mean, margin := stats.Mean(differences), stats.Margin(differences, s.alpha())
		results[i] = Difference{
			Mean: mean, Low: mean - margin, High: mean + margin,
			TTest: byT[i], Randomisation: byChance[i], Significant: max(byT[i], byChance[i]) < s.alpha(),
		}
		results[i].count(differences)
	}
	return results, nil
}

func (d *Difference) count(differences []float64) {
	for _, difference := range differences {
		switch {
		case difference > 0:
			d.Wins++
		case difference < 0:
			d.Losses++
		default:
			d.Ties++
		}
	}
}
