package document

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

// Items returns the items of a valid array, in order. They need not be leaves.
func Items(array []byte) (items []Value) {
	w := Walker{data: array}
	for i := w.skipSpace(1); array[i] != ']'; {
		end := w.value(i, func([]byte, Value) {})
		items, i = append(items, array[i:end]), w.skipSpace(end)
	}
	return items
}
