package english

// The list is a Bloom filter, which is read in place and needs no time to load. Each
// key sets several bits, and a key whose bits are all set is taken to be there. So no
// word of the list is ever missed, and few others are accepted.
const (
	bitsPerKey = 16
	probes     = 11 // the best number for that size: 16 × ln 2
)

// NewFilter returns the filter that holds some keys.
func NewFilter(keys []string) []byte {
	filter := make([]byte, len(keys)*bitsPerKey/8)
	for _, key := range keys {
		for i, h := uint64(0), hash(key); i < probes; i++ {
			bit := probe(h, i, len(filter))
			filter[bit/8] |= 1 << (bit % 8)
		}
	}
	return filter
}

func has(filter, key string) bool {
	for i, h := uint64(0), hash(key); i < probes; i++ {
		if bit := probe(h, i, len(filter)); filter[bit/8]>>(bit%8)&1 == 0 {
			return false
		}
	}
	return true
}

// probe returns the ith bit of a key, in a filter of size bytes. Two halves of one
// hash serve for all of them.
func probe(hash, i uint64, size int) uint64 {
	return uint64(uint32(hash+i*(hash>>32))) * uint64(8*size) >> 32
}

// hash is FNV-1a, mixed once more so that short keys reach the high bits too.
func hash(key string) uint64 {
	h := uint64(14695981039346656037)
	for i := range len(key) {
		h = (h ^ uint64(key[i])) * 1099511628211
	}
	h = (h ^ h>>32) * 0x9e3779b97f4a7c15
	return h ^ h>>32
}
