package corpus

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/nearword/nearword/corpus/internal/jsonfile"
	"github.com/nearword/nearword/internal/readhook"
)

func TestAnOrdinaryFolder(t *testing.T) {
	var lock []string
	for i := range jsonfile.MaxFoundFields + 1 {
		lock = append(lock, fmt.Sprintf(`"p%d":1`, i))
	}
	inFolder(t, map[string]string{
		"package.json":       `{"name":"app","contributors":[{"name":"a"},{"name":"b"}]}`,
		"package-lock.json":  "{" + strings.Join(lock, ",") + "}",
		"tsconfig.json":      "{\n// strict\n\"a\":1,}",
		"numbers.json":       "[1,2]",
		"schema.json":        `{"id":true}`,
		"src/main.go":        "package main\n",
		"src/empty.py":       "",
		"src/blank.txt":      " \n",
		"logo.png":           "\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR",
		"logo.svg":           "<svg/>",
		"lib.jar":            zipped("a.txt", "a"),
		"old.xz":             "\xfd7zXZ\x00",
		".git/config":        "x",
		"node_modules/a.js":  "x",
		"index/manifest.txt": "x",
	})
	got := readPaths(t, Options{Ignore: list("index", "not-there-yet")}, ".")
	wantEqual(t, "ids", got.ids(), "numbers.json", "package-lock.json", "package.json", "schema.json", "src/main.go", "tsconfig.json")
	wantEqual(t, "errors", got.bad)
	wantMessages(t, "warnings", got.summary.Warnings, "tsconfig.json:2: read as plain text: invalid JSON")
	wantEqual(t, "passed over", got.passedOver(), "binary: 2", "empty: 2", "generated: 1", "hidden: 1", "image: 1", "the index: 1", "unsupported compression: 1")
	if read := got.summary.Read; read[0].Name != "text" || read[0].Files != 4 || read[1].Documents != 2 {
		t.Errorf("got %+v", read)
	}
	wantEqual(t, "with an id field", readPaths(t, Options{IDField: "sku", Ignore: list("index")}, ".").ids(), got.ids()...)
}

func TestPatterns(t *testing.T) {
	inFolder(t, map[string]string{"a.txt": "x", "b.log": "x", "d/a.txt": "x", "d/e/f.txt": "x", ".notes/n.txt": "x"})
	for _, c := range []struct{ include, exclude, want string }{
		{"*.txt", "", "a.txt d/a.txt d/e/f.txt"},
		{"d", "e/", "d/a.txt"},
		{"d/*.txt *.log", "", "b.log d/a.txt"},
		{"./d/**/f.*", "", "d/e/f.txt"},
		{"", "/a.txt *.{log,tmp}", "d/a.txt d/e/f.txt"},
		{".notes", "", ".notes/n.txt"},
	} {
		got := readPaths(t, Options{Include: strings.Fields(c.include), Exclude: strings.Fields(c.exclude)}, ".")
		wantEqual(t, fmt.Sprint(c), got.ids(), strings.Fields(c.want)...)
	}
}

func TestABuiltSiteGivesOnlyWhatVisitorsRead(t *testing.T) {
	files := map[string]string{}
	for _, dir := range list("built/", "source/", "plain/") {
		for _, name := range list("404.html", "a.html", "assets/app.js", "assets/main.CSS", "feed.xml", "notes.txt", "robots.txt", "v1.js/b.html") {
			files[dir+name] = "x"
		}
	}
	files["built/index.html"], files["source/index.html"], files["source/package.json"] = "x", "x", `{"id":"package.json"}`
	files["built/manifest.json"] = `{"id":"manifest.json"}`
	inFolder(t, files)
	for _, c := range []struct{ folder, include, want string }{
		{"built", "", "a.html index.html notes.txt v1.js/b.html"},
		{"built", "* *.json", "a.html index.html manifest.json notes.txt v1.js/b.html"},
		{"built", "*.{js,xml}", "assets/app.js feed.xml v1.js/b.html"},
		{"built", "assets assets/** other/*.js", ""},
		{"built/assets/app.js", "", "app.js"},
		{"source", "", "404.html a.html assets/app.js assets/main.CSS feed.xml index.html notes.txt package.json robots.txt v1.js/b.html"},
		{"plain", "", "404.html a.html assets/app.js assets/main.CSS feed.xml notes.txt robots.txt v1.js/b.html"},
	} {
		got := readPaths(t, Options{Include: strings.Fields(c.include)}, c.folder)
		wantEqual(t, fmt.Sprint(c), got.ids(), strings.Fields(c.want)...)
	}
	wantEqual(t, "passed over", readPaths(t, Options{}, "built").passedOver(), "a site's data, unless the Include option names it: 2", "not a page of the site: 4")
}

func TestLinks(t *testing.T) {
	inFolder(t, map[string]string{"site/z/a.txt": "x", "outside/b.txt": "x"})
	for link, target := range map[string]string{
		"site/alias": "z", "site/z/up": "..", "site/top": "..", "site/out": "../outside", "site/out2": "../outside",
		"outside/back": "../site", "outside/self": ".", "site/broken": "nowhere", "site/knot": "knot",
	} {
		if err := os.Symlink(target, link); err != nil {
			t.Skipf("cannot make links: %v", err)
		}
	}
	got := readPaths(t, Options{}, "site")
	wantEqual(t, "ids", got.ids(), "out/b.txt", "z/a.txt")
	wantEqual(t, "passed over", got.passedOver(), "broken link: 2", "link to a folder that is read anyway: 6")
}

func TestFilesOfSeveralPathsAllSurvive(t *testing.T) {
	inFolder(t, map[string]string{"a/README.txt": "a", "b/README.txt": "b", "c/b/README.txt": "c", "a/r.jsonl": "{}\n{}", "b/r.jsonl": "{}"})
	got := readPaths(t, Options{}, "a", "b", "c/b/README.txt", "a/README.txt")
	ids := got.ids()
	wantEqual(t, "ids", list(ids[0], ids[3], ids[5]), "README.txt", "b/README.txt", "c/b/README.txt")
	if len(ids) != 6 || ids[1] == ids[2] || ids[1] == ids[4] {
		t.Errorf("equal records must get ids of their own, but got %q", ids)
	}
	wantMessages(t, "warnings", got.summary.Warnings, `another file has the id "README.txt"`, `"c/b/README.txt"`)
	wantEqual(t, "passed over", got.passedOver(), "given twice: 1")
}

func TestWhatASourceOwns(t *testing.T) {
	inFolder(t, map[string]string{"d/r.jsonl": one + "\n{}\n"})
	abs, _ := filepath.Abs("d/r.jsonl")
	sources := func(o outcome) []string { return list(o.docs[0].Source, o.docs[1].Source) }
	found, named := readPaths(t, Options{}, "d"), readPaths(t, Options{}, "d/r.jsonl")
	wantEqual(t, "found", sources(found), abs, abs)
	wantEqual(t, "named", sources(named), "", abs)
	wantEqual(t, "piped", sources(readPaths(t, Options{Stdin: strings.NewReader(one + "\n{\"a\":1}")}, "-")), "", "")
	wantEqual(t, "ids", named.ids(), found.ids()...)

	r, _ := NewReader(Options{})
	ctx := readhook.With(t.Context(), readhook.Hooks{Unchanged: func(source, fingerprint string) bool {
		return source == abs && fingerprint == found.docs[0].Fingerprint
	}})
	if again := readWith(ctx, t, r, "d"); again.docs != nil || again.bad != nil || again.summary.PassedOver != nil {
		t.Errorf("an unchanged file gave %+v", again)
	}
	if err := os.WriteFile(abs, []byte(three), 0o644); err != nil {
		t.Fatal(err)
	}
	wantEqual(t, "changed", readWith(ctx, t, r, "d").ids(), "3")
}

func TestPipedTextsGetIDsOfTheirOwn(t *testing.T) {
	id := func(text string) string { return readPaths(t, Options{Stdin: strings.NewReader(text)}, "-").docs[0].ID }
	if id("tea") == id("coffee") || id("tea") != id("tea\r\n") {
		t.Errorf("got %s, %s and %s", id("tea"), id("coffee"), id("tea\r\n"))
	}
}

func manyFiles() map[string]string {
	files := map[string]string{}
	for i := range 150 {
		files[fmt.Sprintf("%d/%d.jsonl", i%7, i)] = strings.Repeat("{\"a\":1}\n", 1+i%50/48*3000) + "oops"
	}
	return files
}

func TestThreadsChangeNothing(t *testing.T) {
	inFolder(t, manyFiles())
	alone, together := readPaths(t, Options{Threads: 1}, "."), readPaths(t, Options{Threads: 8}, ".")
	if len(alone.bad) != 150 || !reflect.DeepEqual(alone, together) {
		t.Errorf("one thread gave %+v, and eight gave %+v", alone.summary, together.summary)
	}
}

func TestProgressReachesTheTotal(t *testing.T) {
	inFolder(t, map[string]string{"a.txt": "12345", "b.png": strings.Repeat("\x00", 100000), ".hidden": "x"})
	r, _ := NewReader(Options{})
	for _, err := range r.Documents(t.Context(), ".") {
		if err != nil {
			t.Fatal(err)
		}
	}
	if done, total := r.Progress(); done != 100005 || total != done {
		t.Errorf("got %d of %d", done, total)
	}
}

func TestStreamsEnd(t *testing.T) {
	inFolder(t, manyFiles())
	silent, keyboard := io.Pipe()
	defer keyboard.Close()
	r, _ := NewReader(Options{Stdin: silent})
	last := func(ctx context.Context, each func(), paths ...string) (items int, last error) {
		for _, err := range r.Documents(ctx, paths...) {
			items, last = items+1, err
			each()
		}
		return items, last
	}
	if items, err := last(t.Context(), func() {}, ".", "missing"); items != 1 || !errors.Is(err, fs.ErrNotExist) || !strings.HasPrefix(err.Error(), "missing: ") {
		t.Errorf("a missing path gave %d items and %v", items, err)
	}
	for _, paths := range [][]string{{"."}, {"0/0.jsonl", "-"}} {
		ctx, cancel := context.WithCancel(t.Context())
		if items, err := last(ctx, cancel, paths...); items > batchItems+1 || !errors.Is(err, context.Canceled) {
			t.Errorf("%q: cancelling gave %d items and %v", paths, items, err)
		}
	}
	for range r.Documents(t.Context(), ".") {
		break // must not hang
	}
}

func TestWrongOptions(t *testing.T) {
	for want, opts := range map[string]Options{
		"unknown format": {Format: "doc"}, "unknown encoding": {Encoding: "x"}, "not a valid pattern": {Exclude: list("[")},
		"delimiter": {Delimiter: '"'}, "decimal mark": {Decimal: ';'}, "header": {Header: -2}, "ratio": {MaxRatio: -1},
	} {
		if _, err := NewReader(opts); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestNamesThatAreNotUTF8StayApart(t *testing.T) {
	got := readFile(t, Options{}, "a.tar", tarred("caf\xe9.txt", "x", "caf\xe8.txt", "y"))
	wantEqual(t, "ids", got.ids(), "caf%E9.txt", "caf%E8.txt")
}
