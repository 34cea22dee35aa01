package document

import (
	"sync/atomic"
	"unsafe"
)

// A Trust, embedded in a batch, lets this module add a document that it has already
// cleaned without having it cleaned again. Users cannot reach it, since invalid JSON
// would crash a Walker.
type Trust struct{ object atomic.Pointer[byte] }

func (t *Trust) trusted() *atomic.Pointer[byte] { return &t.object }

type truster interface{ trusted() *atomic.Pointer[byte] }

// AddClean calls add, which gives doc to the batch. Its JSON must be a result of Clean.
func AddClean(batch truster, add func(Document) error, doc Document) error {
	batch.trusted().Store(unsafe.SliceData(doc.JSON))
	defer batch.trusted().Store(nil)
	return add(doc)
}

// CleanFor is Clean, but returns the very object that AddClean is adding as it is.
func CleanFor(batch truster, object []byte) ([]byte, error) {
	if len(object) > 0 && batch.trusted().Load() == &object[0] {
		return object, nil
	}
	return Clean(object)
}
