package invertedindex

import "slices"

// Every commit adds a segment, and every segment slows searches. Merging all of them
// after each commit would rewrite the whole index for one document. So segments form
// tiers, as in a log-structured merge tree: one is merged only when the newer ones
// have reached a fixed share of its size. Sizes then fall geometrically from the
// oldest to the newest, which leaves a logarithmic number of segments. Each merge
// also grows the segment that it rewrites by that share, so a document is rewritten
// a logarithmic number of times.

// A weight is what the merge policy knows of a segment.
type weight struct {
	bytes   int64   // of its live documents
	cost    int64   // the memory that merging it takes
	deleted float64 // the share of its documents that are deleted
}

// unmergeable is a weight that no budget allows and no policy rewrites.
var unmergeable = weight{cost: 2 * maxMemory}

func weigh(snapshot *Snapshot) []weight {
	segments := snapshot.segments
	weights := make([]weight, len(segments))
	for i, seg := range segments {
		live := float64(seg.live.Count()) / float64(seg.Docs)
		weights[i] = weight{int64(float64(len(seg.mapping.Bytes())) * live), int64(seg.MergeCost()), 1 - live}
		// Merging a segment that an upgrade has begun on would waste that work.
		if seg.damage.Load() != nil || snapshot.outdated() && snapshot.manifest.Upgrade.done(seg) > 0 {
			weights[i] = unmergeable
		}
	}
	return weights
}

const (
	// Each tier is this many times as large as all newer segments together. A
	// search pays for every segment's vocabulary, so the tiers are far apart.
	tierRatio = 8
	// A segment below this size joins any that is newer.
	floorBytes = 64 << 10
	// A segment with a greater share of deleted documents is rewritten.
	maxDeleted = 0.25
)

// A policy chooses the segments [from, to) to merge next; from equals to if none.
// It chooses neighbours, so that documents keep their order.
type policy func(segments []weight, budget int64) (from, to int)

// tiered is the policy of background merges. It merges the newest segments that
// are due, and failing that rewrites one with many deleted documents.
func tiered(segments []weight, budget int64) (from, to int) {
	for to = len(segments); to > 1; to-- {
		if from := dueFrom(segments[:to], budget); from < to {
			return from, to
		}
	}
	for i, seg := range segments {
		if seg.deleted > maxDeleted {
			return i, i + 1
		}
	}
	return 0, 0
}

// dueFrom returns the oldest segment that is due to be merged with all that are
// newer, or their number if there is none. A segment that takes more than a third
// of the budget is left alone: that is the top tier.
func dueFrom(segments []weight, budget int64) int {
	var newer, cost int64
	from := len(segments)
	for i, seg := range slices.Backward(segments) {
		cost += seg.cost
		if seg.cost > budget/3 || cost > budget {
			break
		}
		if newer > 0 && seg.bytes <= max(tierRatio*newer, floorBytes) {
			from = i
		}
		newer += seg.bytes
	}
	return from
}

// thorough is the policy of Compact: as few segments as the budget allows, and
// no deleted documents.
func thorough(segments []weight, budget int64) (from, to int) {
	for from = 0; from < len(segments); from = to {
		cost := segments[from].cost
		for to = from + 1; to < len(segments) && cost+segments[to].cost <= budget; to++ {
			cost += segments[to].cost
		}
		if to-from > 1 || segments[from].deleted > 0 {
			return from, to
		}
	}
	return 0, 0
}
