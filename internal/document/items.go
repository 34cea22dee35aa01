package document

// Items returns the items of a valid array, in order. They need not be leaves.
func Items(array []byte) (items []Value) {
	w := Walker{data: array}
	for i := w.skipSpace(1); array[i] != ']'; {
		end := w.value(i, func([]byte, Value) {})
		items, i = append(items, array[i:end]), w.skipSpace(end)
	}
	return items
}
