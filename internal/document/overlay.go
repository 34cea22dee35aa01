package document

// Overlay returns base with the top-level members of patch: in their place if
// base has the key, and at the end if not. Both have passed Clean.
func Overlay(base, patch []byte) []byte {
	changes, replaced := Members(patch), map[string]bool{}
	last := make(map[string]Member, len(changes))
	for _, m := range changes {
		last[m.Key] = m
	}
	out := append(make([]byte, 0, len(base)+len(patch)), '{')
	for _, m := range append(Members(base), changes...) {
		if change, ok := last[m.Key]; ok {
			if replaced[m.Key] {
				continue
			}
			m, replaced[m.Key] = change, true
		}
		if len(out) > 1 {
			out = append(out, ',')
		}
		out = append(append(append(out, m.RawKey...), ':'), m.Value...)
	}
	return append(out, '}')
}
