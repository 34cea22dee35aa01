package plan

import (
	"bytes"

	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/internal/index/column"
)

// A Facet counts hits by the values of a field. Given Bounds, it counts them by the
// ranges below, between and above those instead.
type Facet struct {
	Field  string
	Bounds []string
}

// A Bucket is one value of a facet, or one range. Ranges come in order, without a Value.
type Bucket struct {
	Value column.Value
	Count Count
}

// mergeBuckets merges two lists that are in the order of their identities. Of
// two spellings of a value it keeps the lesser.
func mergeBuckets(a, b []Bucket) []Bucket {
	merged := make([]Bucket, 0, len(a)+len(b))
	var aKey, bKey []byte
	for len(a) > 0 && len(b) > 0 {
		aKey, bKey = a[0].Value.AppendIdentity(aKey[:0]), b[0].Value.AppendIdentity(bKey[:0])
		switch bytes.Compare(aKey, bKey) {
		case -1:
			merged, a = append(merged, a[0]), a[1:]
		case 1:
			merged, b = append(merged, b[0]), b[1:]
		default:
			a[0].Count.Add(b[0].Count)
			a[0].Value, b = min(a[0].Value, b[0].Value), b[1:]
		}
	}
	return append(append(merged, a...), b...)
}

// separateSpellings keeps two buckets from having one name, as those of the number
// 3.10 and the string "3.10" would. A number that is followed by a string with its
// key takes its usual spelling, which no other bucket has.
func separateSpellings(buckets []Bucket) {
	for i := 0; i+1 < len(buckets); i++ {
		value, next := buckets[i].Value, buckets[i+1].Value
		if value == "" || value.Kind() != document.Number || next.Kind() != document.String {
			continue
		}
		if bytes.Equal(value.AppendKey(nil), next.AppendKey(nil)) {
			buckets[i].Value = value.UsualSpelling()
		}
	}
}
