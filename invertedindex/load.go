package invertedindex

import (
	"cmp"

	"github.com/nearword/nearword/internal/index/storage"
)

// load opens the folder's last commit, sharing what it can with old, which may be nil.
func load(folder storage.Folder, old *Snapshot) (snapshot *Snapshot, err error) {
	known := &manifest{}
	if old != nil {
		known = &old.manifest
	}
	err = withManifest(folder, known, func(m *manifest) (err error) {
		if m == known {
			old.refs.Add(1)
			snapshot = old
			return nil
		}
		if m.Analysis == known.Analysis {
			m.carried = known.carried
		}
		if err := m.loadAttachments(folder, known); err != nil {
			return err
		}
		snapshot, err = openSegments(folder, m, old)
		return err
	})
	return snapshot, err
}

// withManifest calls use with the folder's manifest, and again with the next if
// it fails because a writer has since committed and removed a file. If the manifest
// is still known, which may be nil, it is not decoded again.
func withManifest(folder storage.Folder, known *manifest, use func(*manifest) error) error {
	var (
		last    *manifest
		lastErr error
	)
	for {
		m, err := readManifest(folder, known)
		if err != nil {
			return err
		}
		m = cmp.Or(m, &manifest{})
		if last != nil && m.Generation == last.Generation {
			return lastErr
		}
		last, lastErr = m, use(m)
		if !isDamage(lastErr) {
			return lastErr
		}
	}
}

func openSegments(folder storage.Folder, m *manifest, old *Snapshot) (*Snapshot, error) {
	var segments []*member
	for _, entry := range m.Segments {
		known := old.segment(entry.fileEntry)
		if known != nil && known.deletions == entry.Deletions {
			segments = append(segments, known)
			continue
		}
		deleted, err := readDeletions(folder, entry)
		if err != nil {
			return nil, err
		}
		if known != nil {
			segments = append(segments, newMember(known.mapped, deleted, entry.Deletions))
			continue
		}
		file, err := mapListed(folder, entry, m.Analysis)
		if err != nil {
			return nil, err
		}
		defer file.release()
		segments = append(segments, newMember(file, deleted, entry.Deletions))
	}
	return newSnapshot(folder, *m, segments)
}
