package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"io"
	"io/fs"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"time"
)

func moduleWith(packages []string, names ...string) *dependency {
	files := fstest.MapFS{}
	for _, name := range names {
		files[name] = &fstest.MapFile{Data: []byte("text of " + name)}
	}
	return &dependency{name: "example.com/m", version: "v1.0.0", files: files, packages: packages}
}

func TestNoticesAreThoseOfLinkedPackages(t *testing.T) {
	want := []string{"COPYING", "LICENSE-2.0.txt", "NOTICE", "THIRD_PARTY_LICENSES/sun.txt", "a/Licence.md", "a/b/MIT-LICENSE"}
	others := []string{"README.md", "license.go", "noticeboard.txt", "a/b/b.go", "a/b/testdata/LICENSE", "unlinked/LICENSE"}
	got, err := moduleWith([]string{"a/b"}, slices.Concat(want, others)...).noticeFiles()
	if err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}

func TestAModuleWithoutALicenceIsRefused(t *testing.T) {
	_, err := joinNotices([]*dependency{moduleWith([]string{"."}, "AUTHORS", "license.go", "unlinked/LICENSE")})
	if err == nil || !strings.Contains(err.Error(), "example.com/m v1.0.0: it is linked, but has no licence") {
		t.Errorf("got %v", err)
	}
}

func TestNoticesFollowTheTarget(t *testing.T) {
	if testing.Short() {
		t.Skip("lists the command's dependencies")
	}
	for system, hasMousetrap := range map[string]bool{"linux": false, "windows": true} {
		notices, err := target{system, "amd64"}.notices()
		if err != nil {
			t.Fatal(err)
		}
		for text, want := range map[string]bool{
			"\nGo 1.": true, "The Go Authors": true, "build of PDFium": true, "spf13/cobra v": true, "Kevin Atkinson": true,
			"inconshreveable/mousetrap v": hasMousetrap, "meilisearch-go": false, // the latter is for tests
		} {
			if got := bytes.Contains(notices, []byte(text)); got != want {
				t.Errorf("the notices for %s hold %q: %v, want %v", system, text, got, want)
			}
		}
	}
}

func TestArchivesKeepTheProgramRunnable(t *testing.T) {
	program := file{"folder/nearword", 0o755, []byte("code")}
	moment := time.Date(2026, 3, 4, 5, 6, 8, 0, time.UTC)
	for name, format := range map[string]struct {
		pack func(time.Time, []file) ([]byte, error)
		open func([]byte) (fs.FileInfo, io.Reader, error)
	}{"tar": {packTar, firstInTar}, "zip": {packZip, firstInZip}} {
		packed, err := format.pack(moment, []file{program})
		if err != nil {
			t.Fatal(err)
		}
		if again, _ := format.pack(moment.In(time.FixedZone("", 3600)), []file{program}); !bytes.Equal(packed, again) {
			t.Errorf("%s: the bytes depend on the time zone", name)
		}
		info, content, err := format.open(packed)
		if err != nil {
			t.Fatal(err)
		}
		data, err := io.ReadAll(content)
		if err != nil || !bytes.Equal(data, program.data) || info.Mode() != program.mode || !info.ModTime().Equal(moment) {
			t.Errorf("%s: got %s holding %q, %v", name, fs.FormatFileInfo(info), data, err)
		}
	}
}

func firstInTar(packed []byte) (fs.FileInfo, io.Reader, error) {
	plain, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil, nil, err
	}
	archive := tar.NewReader(plain)
	header, err := archive.Next()
	return header.FileInfo(), archive, err
}

func firstInZip(packed []byte) (fs.FileInfo, io.Reader, error) {
	archive, err := zip.NewReader(bytes.NewReader(packed), int64(len(packed)))
	if err != nil {
		return nil, nil, err
	}
	content, err := archive.File[0].Open()
	return archive.File[0].FileInfo(), content, err
}

func TestParseTargets(t *testing.T) {
	if all, err := parseTargets(nil); err != nil || len(all) != 6 {
		t.Errorf("by default: %v, %v", all, err)
	}
	if one, err := parseTargets([]string{"darwin/arm64", "darwin/arm64"}); err != nil || !slices.Equal(one, []target{{"darwin", "arm64"}}) {
		t.Errorf("one, twice: %v, %v", one, err)
	}
	if _, err := parseTargets([]string{"macos"}); err == nil {
		t.Error("macos is taken for a target")
	}
}
