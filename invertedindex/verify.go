package invertedindex

import (
	"errors"

	"github.com/nearword/nearword/internal/index/checked"
	"github.com/nearword/nearword/internal/index/segment"
)

// A search verifies a block once, and a disk can spoil the block later. If a write
// then copied it, the copy would get a checksum that matches, and nothing could
// find the damage again. So whatever a write reads, it verifies afresh, in one of
// the two ways in this file.

// copyVerified calls write, which copies whole segments. It verifies them before,
// so that write never acts on rubbish, and after, since a merge can take minutes.
// Damage is reported in preference to any error that it may have caused in write.
func copyVerified(inputs []*member, write func() error) error {
	if err := verifyAll(inputs); err != nil {
		return err
	}
	writeErr := checked.Protect(inputs[0].File.Name(), write)
	if err := verifyAll(inputs); err != nil {
		return err
	}
	return writeErr
}

// verifyAll verifies every checksum of each segment, and remembers which are damaged.
func verifyAll(segments []*member) (all error) {
	for _, seg := range segments {
		err := checked.Protect(seg.File.Name(), seg.File.CheckAll)
		seg.noteDamage(err)
		all = errors.Join(all, err)
	}
	return all
}

// noteDamage remembers if err, from reading the segment, is damage.
func (m *mapped) noteDamage(err error) {
	if damage, ok := errors.AsType[*DamageError](err); ok {
		m.damage.Store(damage)
	}
}

// knownDamage returns what was found in the segments, without reading them.
func knownDamage(segments []*member) (all error) {
	for _, seg := range segments {
		if damage := seg.damage.Load(); damage != nil {
			all = errors.Join(all, damage)
		}
	}
	return all
}

// A rereader serves a batch, which needs only some documents of a segment. It
// verifies each block again the first time that the batch reads it.
type rereader struct{ opened map[*mapped]*segment.Stored }

func (r *rereader) reread(seg *member) (*segment.Stored, error) {
	if stored := r.opened[seg.mapped]; stored != nil {
		return stored, nil
	}
	stored, err := seg.Reread()
	if err != nil {
		return nil, err
	}
	if r.opened == nil {
		r.opened = map[*mapped]*segment.Stored{}
	}
	r.opened[seg.mapped] = stored
	return stored, nil
}
