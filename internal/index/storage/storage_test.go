package storage

import (
	"errors"
	"io"
	"io/fs"
	"path/filepath"
	"runtime"
	"slices"
	"testing"
)

func eachFolder(t *testing.T, test func(*testing.T, Folder, Lock)) {
	for name, folder := range map[string]Folder{"disk": Disk(filepath.Join(t.TempDir(), "a", "b")), "memory": &Memory{}} {
		t.Run(name, func(t *testing.T) {
			lock, err := folder.Lock("lock")
			if err != nil {
				t.Fatal(err)
			}
			defer lock.Release()
			test(t, folder, lock)
		})
	}
}

func put(folder Folder, name, text string, failure error) error {
	return WriteFile(folder, name, func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return errors.Join(err, failure)
	})
}

func TestFiles(t *testing.T) {
	eachFolder(t, func(t *testing.T, f Folder, _ Lock) {
		if err := errors.Join(put(f, "b", "old", nil), put(f, "c", "new", nil), put(f, "a", "", nil), f.Rename("c", "b"), f.Sync()); err != nil {
			t.Fatal(err)
		}
		if err := put(f, "b", "again", nil); !errors.Is(err, fs.ErrExist) {
			t.Errorf("writing over a file gives %v", err)
		}
		if err := put(f, "d", "half", io.ErrShortWrite); !errors.Is(err, io.ErrShortWrite) {
			t.Errorf("a failed write gives %v", err)
		}
		names, _ := f.List()
		if data, _ := f.Read("b"); string(data) != "new" || !slices.Equal(names[:2], []string{"a", "b"}) || slices.Contains(names, "d") {
			t.Errorf("b holds %q, among %q", data, names)
		}
		_, readErr := f.Read("c")
		_, mapErr := f.Map("c")
		for _, err := range []error{readErr, mapErr, f.Remove("c"), f.Rename("c", "e")} {
			if !errors.Is(err, fs.ErrNotExist) {
				t.Errorf("a missing file gives %v", err)
			}
		}
	})
}

// The system refuses to map an empty file.
func TestMappingsOfAnySizeOutliveTheirFiles(t *testing.T) {
	eachFolder(t, func(t *testing.T, f Folder, _ Lock) {
		for name, text := range map[string]string{"empty": "", "full": "text"} {
			putErr := put(f, name, text, nil)
			mapping, err := f.Map(name)
			if err := errors.Join(putErr, err); err != nil {
				t.Fatal(err)
			}
			if err := f.Remove(name); err != nil && runtime.GOOS != "windows" {
				t.Error(err)
			}
			if got := string(mapping.Bytes()); got != text || mapping.Close() != nil {
				t.Errorf("%s maps as %q, or does not close", name, got)
			}
		}
	})
}

func TestLock(t *testing.T) {
	eachFolder(t, func(t *testing.T, f Folder, lock Lock) {
		if _, err := f.Lock("lock"); !errors.Is(err, ErrLocked) {
			t.Errorf("a second lock gives %v", err)
		}
		eraseErr := lock.Erase()
		if names, _ := f.List(); eraseErr != nil || len(names) > 0 {
			t.Errorf("erasing gives %v and leaves %q", eraseErr, names)
		}
		again, err := f.Lock("lock")
		if err != nil || again.Release() != nil {
			t.Errorf("locking again gives %v", err)
		}
	})
}
