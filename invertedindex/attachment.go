package invertedindex

import (
	"encoding/json"
	"io"
	"reflect"

	"github.com/nearword/nearword/internal/index/checked"
	"github.com/nearword/nearword/internal/index/storage"
)

// Every commit rewrites the manifest. So that it does not also pay for 10,000
// synonyms, large settings and a large checkpoint note are attachments: JSON in a
// checked file of its own, which later manifests name until the value changes.
//
// A file costs one more sync, so small values stay in the manifest. A note may be
// larger than the settings, since most notes change with every commit anyway.
const maxInlineSettings, maxInlineNote = 4 << 10, 64 << 10

// storeAttachments writes the large values of m that have no file yet, and
// returns the names reserved.
func (w *writer) storeAttachments(m *manifest) (made []string, _ error) {
	store := func(file *fileEntry, value []byte, maxInline int) (err error) {
		if file.Name != "" || len(value) <= maxInline {
			return nil
		}
		name := w.reserve(attachmentSuffix)
		made = append(made, name)
		*file, err = writeChecked(w.folder, name, func(dst io.Writer) error {
			_, err := dst.Write(value)
			return err
		})
		return err
	}
	if m.SettingsFile.Name == "" {
		settings, err := json.Marshal(m.Settings)
		if err != nil {
			return nil, err
		}
		if err := store(&m.SettingsFile, settings, maxInlineSettings); err != nil {
			return made, err
		}
	}
	err := store(&m.NoteFile, m.Note, maxInlineNote)
	return made, err
}

// loadAttachments completes a manifest that was just read. Whatever is unchanged
// since the earlier manifest is shared with it, and not read again.
func (m *manifest) loadAttachments(folder storage.Folder, earlier *manifest) error {
	switch {
	case m.SettingsFile.Name == "":
		if reflect.DeepEqual(m.Settings, earlier.Settings) {
			m.Settings = earlier.Settings
		}
	case m.SettingsFile == earlier.SettingsFile:
		m.Settings = earlier.Settings
	default:
		if err := readAttachment(folder, m.SettingsFile, &m.Settings); err != nil {
			return err
		}
	}
	switch {
	case m.NoteFile.Name == "":
	case m.NoteFile == earlier.NoteFile:
		m.Note = earlier.Note
	default:
		return readAttachment(folder, m.NoteFile, &m.Note)
	}
	return nil
}

func readAttachment[T Settings | json.RawMessage](folder storage.Folder, entry fileEntry, value *T) error {
	file, err := readChecked(folder, entry.Name)
	if err != nil {
		return err
	}
	if file.Identity() != entry.Identity {
		return checked.Damagef(file.Name(), "it disagrees with the manifest")
	}
	if err := json.Unmarshal(file.Body(), value); err != nil {
		return checked.Damagef(file.Name(), "%v", err)
	}
	return nil
}

// readChecked reads a small checked file into the heap, and verifies all of it.
func readChecked(folder storage.Folder, name string) (*checked.File, error) {
	path := folder.Path(name)
	data, err := folder.Read(name)
	if err != nil {
		return nil, missingIsDamage(path, err)
	}
	file, err := checked.Open(path, data)
	if err != nil {
		return nil, err
	}
	return file, file.CheckAll()
}
