package match

import "github.com/nearword/nearword/internal/index/postings"

// Missing returns, for each of a probe's documents, those of the plan's Words of which
// it holds no candidate. It goes a list at a time, since a prefix can have thousands.
func (m *Matches) Missing(probe *postings.Probe) [][]int {
	missing, held := make([][]int, len(probe.Docs())), make([]bool, len(probe.Docs()))
	var hits []postings.Hit
	for _, word := range m.Plan.Words {
		clear(held)
		for _, candidate := range m.Clauses[word].Candidates {
			for i := range candidate.Lists {
				hits = candidate.Lists[i].Find(hits[:0], probe)
				for _, hit := range hits {
					held[hit.Index] = true
				}
			}
		}
		for i := range held {
			if !held[i] {
				missing[i] = append(missing[i], word)
			}
		}
	}
	return missing
}
