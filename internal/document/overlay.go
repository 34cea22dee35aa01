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

// A Member is one key of an object with its value, which need not be a leaf.
type Member struct {
	Key    string
	RawKey []byte // as written, with its quotes
	Value  Value
}

// Members returns the members of a valid object, in order.
func Members(object []byte) (members []Member) {
	w := Walker{data: object}
	for i := w.skipSpace(1); object[i] != '}'; {
		keyEnd := stringEnd(object, i)
		start := w.skipSpace(keyEnd)
		end := w.value(start, func([]byte, Value) {})
		members = append(members, Member{string(appendUnescaped(nil, object[i+1:keyEnd-1])), object[i:keyEnd], object[start:end]})
		i = w.skipSpace(end)
	}
	return members
}
