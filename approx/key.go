package approx

// A key is the hash of a sequence of characters. Every table files words
// under keys, the dictionary's too, so the hash is part of the format.
type key uint64

func (k key) add(c rune) key {
	k = (k ^ key(c)) * 0x9E3779B97F4A7C15
	return k ^ k>>32
}

func (k key) addAll(chars []rune) key {
	for _, c := range chars {
		k = k.add(c)
	}
	return k
}

// bucket maps the key evenly to [0, count).
func (k key) bucket(count uint32) uint32 { return uint32(uint64(k>>32) * uint64(count) >> 32) }

// seed begins the keys of one kind. It is negative, as no character is.
func seed(kind int) key { return key(0).add(rune(^kind)) }
