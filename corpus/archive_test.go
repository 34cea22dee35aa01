package corpus

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"testing"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"

	"github.com/nearword/nearword/corpus/internal/format"
)

// Writing to memory cannot fail, so these ignore errors.

func gzipped(content string) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	io.WriteString(w, content)
	w.Close()
	return out.String()
}

// zipped and tarred take a name and then its content, for each member.
func zipped(members ...string) string {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for i := 0; i < len(members); i += 2 {
		member, _ := w.Create(members[i])
		io.WriteString(member, members[i+1])
	}
	w.Close()
	return out.String()
}

func tarred(members ...string) string {
	var out bytes.Buffer
	w := tar.NewWriter(&out)
	for i := 0; i < len(members); i += 2 {
		w.WriteHeader(&tar.Header{Name: members[i], Size: int64(len(members[i+1]))})
		io.WriteString(w, members[i+1])
	}
	w.Close()
	return out.String()
}

func TestArchivesAreLikeFolders(t *testing.T) {
	members := list("./a.txt", "a", "../d/b.jsonl.gz", gzipped(one), ".git/x", "x", "d/", "", "in.zip", zipped("c.txt", "c"), "p.png", "\x00\x01\x02")
	z, _ := zstd.NewWriter(nil)
	for name, content := range map[string]string{
		"x.tar": tarred(members...), "x.tgz": gzipped(tarred(members...)), "x": string(z.EncodeAll([]byte(tarred(members...)), nil)),
		"x.zip": zipped(members...), "x.zip.gz": gzipped(zipped(members...)),
	} {
		got := readFile(t, Options{}, name, content)
		wantEqual(t, name, got.ids(), "a.txt", "1", "in.zip/c.txt")
		wantEqual(t, name, got.passedOver(), "binary: 1", "hidden: 1")
		if abs, _ := filepath.Abs(name); got.docs[1].Source != abs || got.docs[1].Place.String() != name+"/d/b.jsonl.gz:1" {
			t.Errorf("%s: got %+v", name, got.docs[1])
		}
		wantEqual(t, "in a folder", readPaths(t, Options{Exclude: list("d")}, ".").ids(), name+"/a.txt", name+"/in.zip/c.txt")
		wantEqual(t, "stems", readPaths(t, Options{StemIDs: true, Include: list("*.txt")}, name).ids(), "a")
		wantEqual(t, "piped", readPaths(t, Options{Stdin: strings.NewReader(content)}, "-").ids(), got.ids()...)
	}
}

func TestZipsFromWindows(t *testing.T) {
	got := readFile(t, Options{}, "a.zip", zipped("d\\caf\x82.txt", "a", "d\\M\x81ller.txt", "b", "d\\né.txt", "c", "d\\desktop.ini", "[.ShellClassInfo]"))
	wantEqual(t, "ids", got.ids(), "d/café.txt", "d/Müller.txt", "d/né.txt")
	wantMessages(t, "warnings", got.summary.Warnings, "code page 437")

	// The second byte of this character is a backslash.
	got = readFile(t, Options{Encoding: "shift_jis"}, "a.zip", zipped("\x95\\.txt", "a"))
	wantEqual(t, "ids", got.ids(), "表.txt")
	wantMessages(t, "warnings", got.summary.Warnings)
}

func TestDamagedArchives(t *testing.T) {
	whole, lines := tarred("a.jsonl", one, "b.jsonl", two), gzipped(one+"\n"+two+"\n")
	locked := []byte(zipped("a.txt", "a"))
	locked[bytes.Index(locked, []byte("PK\x01\x02"))+8] |= 1
	lzma := []byte(zipped("a.txt", "a"))
	lzma[bytes.Index(lzma, []byte("PK\x01\x02"))+10] = 14
	runFileCases(t, []fileCase{
		{name: "cut.tar", content: whole[:1100], want: list(one), bad: list("cut.tar: the tar archive ends too soon")},
		{name: "member.tar", content: tarred("a.jsonl", "{oops\n"+one), want: list(one), bad: list("member.tar/a.jsonl:1: invalid JSON")},
		{name: "cut.zip", content: zipped("a.txt", "a")[:50], bad: list("the zip archive is damaged")},
		{name: "locked.zip", content: string(locked), bad: list("locked.zip/a.txt: it is encrypted")},
		{name: "cut.jsonl.gz", content: lines[:len(lines)-4], want: list(one, two), bad: list("gzip data ends too soon")},
		{name: "slides.pptx", content: zipped("[Content_Types].xml", "<a/>"), bad: list("save it as .docx")},
		{name: "lzma.zip", content: string(lzma), bad: list("lzma.zip/a.txt: it is compressed by zip's method 14")},
	})
}

func TestNestingIsLimited(t *testing.T) {
	inZips, inGzips := "x", "x"
	for range format.MaxDepth + 1 {
		inZips, inGzips = zipped("a.zip", inZips), gzipped(inGzips)
	}
	runFileCases(t, []fileCase{
		{name: "a.zip", content: inZips, bad: list("nested deeper than the limit of 6")},
		{name: "a.gz", content: inGzips, bad: list("nested deeper than the limit of 6")},
	})
}

func TestRatioIsLimited(t *testing.T) {
	if testing.Short() {
		t.Skip("reads megabytes")
	}
	blank, members := strings.Repeat("\n", 1<<20), []string{}
	packed := gzipped(gzipped(blank))
	for i := range 60 { // none is large alone
		members = append(members, fmt.Sprint(i, ".jsonl"), gzipped(one+strings.Repeat(" ", 1<<20)))
	}
	runFileCases(t, []fileCase{
		{name: "a.jsonl.gz", content: gzipped(gzipped("{}\n")) + strings.Repeat(packed, 4000), want: list("{}"), bad: list("more than the limit of 500 times its size")},
	})
	many := gzipped(tarred(members...))
	got := readFile(t, Options{}, "many.tgz", many)
	wantMessages(t, "errors", got.bad, "many.tgz: it unpacks to more than")
	if trusted := readPaths(t, Options{MaxRatio: 1e6}, "many.tgz"); len(got.docs) > 33 || len(trusted.docs) != 60 {
		t.Errorf("got %d documents, and %d with a higher limit", len(got.docs), len(trusted.docs))
	}
}
