package score

import (
	"context"
	"slices"

	"github.com/nearword/nearword/query/internal/docset"
	"github.com/nearword/nearword/query/internal/match"
	"github.com/nearword/nearword/query/internal/plan"
)

// The signals, in the order in which they are added to a score.
var (
	// bonuses are part of every score, so pruning needs their bounds.
	bonuses = []signal[bounded]{asTypedSignal, allWordsSignal, titleSignal}

	// rescorers are costly. They are worked out only for the hits that are best
	// without them, and not when hits are sorted by a field.
	rescorers = []signal[values]{proximitySignal}
)

// A signal is a part of a score beside what the words give. Each has a file of its own.
type signal[V values] struct {
	name   string
	reason string // what an explanation says beside its score

	// unboosted marks a bonus that is added after the boost, and so is the same for
	// popular and unpopular documents.
	unboosted bool

	// applies reports whether the signal can add anything under a plan.
	applies func(p *plan.Plan) bool
	// open prepares to score those of a segment's matches that are in a set.
	open func(ctx context.Context, matches *match.Matches, among docset.Set, phrases *match.Phrases) (V, error)
}

// values are what a signal gives the documents of one segment. None is negative.
type values interface {
	// add adds to sums[i] the value of docs[i]. The documents ascend.
	add(ctx context.Context, sums []float64, docs []uint32) error
}

// bounded values also say what pruning must allow for.
type bounded interface {
	values
	bound() bound
}

// A bound says which documents a signal gives anything to, and how much.
type bound struct {
	// outliers may get any amount, so they are always scored. They should be few.
	outliers []uint32

	// earners get from least to most each. The set is nil if there are none.
	earners     docset.Set
	least, most float64
}

func (s *signal[V]) on(p *plan.Plan) bool { return p.Plain == nil && s.applies(p) }

// Rescores reports whether any of the costly signals applies to a plan.
func Rescores(p *plan.Plan) bool {
	return slices.ContainsFunc(rescorers, func(s signal[values]) bool { return s.on(p) })
}

// Reason returns the words that explain the named signal to a person.
func Reason(name string) string {
	if i := slices.IndexFunc(bonuses, func(s signal[bounded]) bool { return s.name == name }); i >= 0 {
		return bonuses[i].reason
	}
	if i := slices.IndexFunc(rescorers, func(s signal[values]) bool { return s.name == name }); i >= 0 {
		return rescorers[i].reason
	}
	return name
}

// An opened signal is ready to score one segment.
type opened[V values] struct {
	name      string
	unboosted bool
	values    V
}

// openAll opens those of the signals that apply.
func openAll[V values](ctx context.Context, signals []signal[V], matches *match.Matches, among docset.Set, phrases *match.Phrases) (all []opened[V], err error) {
	for i := range signals {
		if s := &signals[i]; s.on(matches.Plan) {
			v, err := s.open(ctx, matches, among, phrases)
			if err != nil {
				return nil, err
			}
			all = append(slices.Grow(all, len(signals)-i), opened[V]{s.name, s.unboosted, v})
		}
	}
	return all, nil
}

// addAll adds to sums[i] what the boosted signals, or else the unboosted ones, give docs[i].
func addAll[V values](ctx context.Context, signals []opened[V], unboosted bool, sums []float64, docs []uint32) error {
	for _, s := range signals {
		if s.unboosted != unboosted {
			continue
		}
		if err := s.values.add(ctx, sums, docs); err != nil {
			return err
		}
	}
	return nil
}

// explainAll appends what each of the signals gives a document, if anything.
func explainAll[V values](ctx context.Context, dst []plan.SignalScore, signals []opened[V], costly bool, doc uint32) ([]plan.SignalScore, error) {
	for _, s := range signals {
		sum := []float64{0}
		if err := s.values.add(ctx, sum, []uint32{doc}); err != nil {
			return nil, err
		}
		if sum[0] > 0 {
			dst = append(dst, plan.SignalScore{Name: s.name, Score: sum[0], Costly: costly, Unboosted: s.unboosted})
		}
	}
	return dst, nil
}
