package importer

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/nearword/nearword/internal/document"
)

// An index is the stored fingerprint of each source.
type index map[string]string

func (ix index) track(t *testing.T, recipe string, paths ...string) *tracker {
	tracker, err := newTracker(paths, recipe, func(prefix string) (map[string]string, error) {
		found := maps.Clone(ix)
		maps.DeleteFunc(found, func(source, _ string) bool { return !strings.HasPrefix(source, prefix) })
		return found, nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return tracker
}

func (ix index) read(t *testing.T, path string, sources ...string) {
	tracker := ix.track(t, "", path)
	for _, source := range sources {
		ix[source] = tracker.storedFingerprint(source, "v1")
	}
}

func TestAPathOwnsWhatWasFoundUnderIt(t *testing.T) {
	dir, ix := t.TempDir(), index{}
	in := func(name string) string { return filepath.Join(dir, name) }
	ix.read(t, in("docs"), in("docs/same"), in("docs/changed"), in("docs/gone"))
	ix.read(t, in("docs2"), in("docs2/other"))
	ix.read(t, in("docs/named"), in("docs/named"))

	tracker := ix.track(t, "", in("docs")+"/")
	if tracker.known(in("docs/same")) != "v1" || tracker.known(in("docs/new")) != "" ||
		ix.track(t, "other options", in("docs")).known(in("docs/same")) != outdated {
		t.Error("the wrong fingerprints are known")
	}
	if !tracker.unchanged(in("docs/same"), "v1") || tracker.unchanged(in("docs/changed"), "v2") || tracker.unchanged(in("docs/new"), "v1") {
		t.Error("the wrong files are unchanged")
	}
	tracker.noteAdded(document.Document{Source: in("docs/changed")})
	if gone := tracker.markGone(false); !slices.Equal(gone, []string{in("docs/gone")}) {
		t.Errorf("%q are gone", gone)
	}
	if ix.track(t, "other options", in("docs")).unchanged(in("docs/same"), "v1") {
		t.Error("a file is unchanged under other options")
	}
	if ix.track(t, "", in("docs/named")).unchanged(in("docs/named"), "v1") {
		t.Error("a file that was named is not read")
	}
}

func TestAfterTroubleOnlyAMissingFileIsGone(t *testing.T) {
	dir, ix := t.TempDir(), index{}
	unreadable, missing := filepath.Join(dir, "unreadable"), filepath.Join(dir, "missing")
	if err := os.WriteFile(unreadable, nil, 0o666); err != nil {
		t.Fatal(err)
	}
	ix.read(t, dir, unreadable, missing)
	ix.read(t, "http://example.test/guide/", "https://www.example.test/guide/a")
	ix.read(t, "http://example.test/blog/", "http://example.test/blog/b")

	tracker := ix.track(t, "", dir, "http://example.test/guide")
	if gone := tracker.markGone(true); !slices.Equal(gone, []string{missing}) {
		t.Errorf("after trouble %q are gone", gone)
	}
	tracker = ix.track(t, "", dir, "http://example.test/guide")
	if gone := tracker.markGone(false); !slices.Equal(gone, []string{missing, unreadable, "https://www.example.test/guide/a"}) {
		t.Errorf("%q are gone", gone)
	}
}
