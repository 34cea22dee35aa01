package nearword_test

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/corpus"
)

// numbered returns n lines, each of which is format with its number.
func numbered(format string, n int) string {
	var lines strings.Builder
	for i := range n {
		fmt.Fprintf(&lines, format+"\n", i)
	}
	return lines.String()
}

// saveMany writes n files, whose paths are format with a number.
func saveMany(t *testing.T, format string, n int) {
	for path := range strings.FieldsSeq(numbered(format, n)) {
		must(t, os.MkdirAll(filepath.Dir(path), 0o777))
		save(t, path, "about "+path)
	}
}

func removeMatching(t *testing.T, pattern string) {
	paths, err := filepath.Glob(pattern)
	if err != nil || len(paths) == 0 {
		t.Fatalf("nothing matches %s: %v", pattern, err)
	}
	for _, path := range paths {
		must(t, os.RemoveAll(path))
	}
}

func saveZip(t *testing.T, path, format string, n int) {
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	for name := range strings.FieldsSeq(numbered(format, n)) {
		member, err := archive.Create(name)
		must(t, err)
		fmt.Fprint(member, "about ", name)
	}
	must(t, archive.Close())
	save(t, path, data.String())
}

func size(t *testing.T, ix *nearword.Index) int {
	_, total, err := ix.List(t.Context(), 0, 0)
	must(t, err)
	return total
}

func TestAddingADocumentAgainKeepsTheRestOfItsSource(t *testing.T) {
	dir, ix, copied := t.TempDir(), emptyIndex(t), emptyIndex(t)
	save(t, filepath.Join(dir, "records.jsonl"), numbered(`{"id":%d}`, 1000))
	_, err := ix.Import(t.Context(), nearword.ImportOptions{}, dir)
	must(t, err)

	doc, err := ix.Get("7")
	doc.JSON = []byte(`{"id":7,"edited":true}`)
	must(t, errors.Join(err, ix.Add(t.Context(), doc)))
	if got, _ := ix.Get("7"); size(t, ix) != 1000 || !bytes.Equal(got.JSON, doc.JSON) {
		t.Fatalf("after an edit the index has %d documents, and %s", size(t, ix), got.JSON)
	}

	for offset := 0; offset < 1000; offset += 100 {
		docs, _, err := ix.List(t.Context(), offset, 100)
		must(t, errors.Join(err, copied.Add(t.Context(), docs...)))
	}
	if n := size(t, copied); n != 1000 {
		t.Errorf("a copy has %d documents", n)
	}

	newer := doc
	newer.ID, newer.Fingerprint = "new", "another"
	must(t, copied.Add(t.Context(), doc, newer))
	if ids := storedIDs(t, copied, ""); ids != "7 new" {
		t.Errorf("after a new version of the source the index has %.40q", ids)
	}
}

// expectImport imports paths again. If refusal is set, the import must fail with it
// and change nothing, and then succeed with AllowEmpty. It must leave want documents.
func expectImport(t *testing.T, ix *nearword.Index, options nearword.ImportOptions, paths []string, refusal string, want int) {
	t.Helper()
	before := storedIDs(t, ix, "")
	_, err := ix.Import(t.Context(), options, paths...)
	if refusal != "" {
		if err == nil || !strings.Contains(err.Error(), refusal) || !strings.Contains(err.Error(), "AllowEmpty") {
			t.Fatalf("got %v, want an error with %q", err, refusal)
		}
		if after := storedIDs(t, ix, ""); after != before {
			t.Fatalf("a refused import left %q", after)
		}
		options.AllowEmpty = true
		_, err = ix.Import(t.Context(), options, paths...)
	}
	if err != nil || size(t, ix) != want {
		t.Errorf("%d documents are left, with %v; want %d", size(t, ix), err, want)
	}
}

func TestLossesOfFiles(t *testing.T) {
	type T = *testing.T
	rename := func(from, to string) func(T) { return func(t T) { must(t, os.Rename(from, to)) } }
	remove := func(pattern string) func(T) { return func(t T) { removeMatching(t, pattern) } }
	write := func(path, text string) func(T) { return func(t T) { save(t, path, text) } }
	const row = `{"n":%d,"kind":"row"}`
	for _, c := range []struct {
		name, paths string
		change      func(T)
		options     corpus.Options
		refusal     string
		want        int
	}{
		{name: "most files deleted", paths: "docs", change: remove("docs/big"), refusal: "30 of its 44 documents", want: 14},
		{name: "an emptied subfolder", paths: "docs", change: remove("docs/sub/*"), refusal: "sub has lost every file", want: 41},
		{name: "a broken link to a folder", paths: "docs", change: rename("disk", "away"), refusal: "linked is a link", want: 42},
		{name: "a broken link to a file", paths: "docs", change: remove("target.txt"), refusal: "link.txt is a link", want: 43},
		{name: "most files excluded", paths: "docs", options: corpus.Options{Exclude: []string{"big"}}, refusal: "is excluded now", want: 14},
		{name: "a pattern that matches nothing", paths: "small", options: corpus.Options{Include: []string{"*.rst"}}, refusal: "4 of its 4"},
		{name: "a named file cut short", paths: "data/a.jsonl", change: write("data/a.jsonl", numbered(row, 3)), refusal: "17 of its 20", want: 3},
		{name: "a named file emptied", paths: "small/0.txt", change: write("small/0.txt", ""), refusal: "it gives no documents now"},
		{name: "a found file cut short", paths: "data", change: write("data/a.jsonl", numbered(row, 3)), refusal: "a.jsonl would lose 17", want: 43},
		{name: "a found file emptied", paths: "data", change: write("data/a.jsonl", ""), refusal: "a.jsonl would lose 20", want: 40},
		{name: "an id that all records share", paths: "data", options: corpus.Options{IDField: "kind"}, refusal: "59 of its 60", want: 1},
		{name: "an archive that shrinks", paths: "all.zip", change: func(t T) { saveZip(t, "all.zip", "%d.txt", 2) }, refusal: "18 of its 20", want: 2},
		{name: "most members excluded", paths: "all.zip", options: corpus.Options{Include: []string{"1.txt"}}, refusal: "19 of its 20", want: 1},
		{name: "a loss beside a gain", paths: "docs small", change: func(t T) {
			removeMatching(t, "docs/big")
			saveMany(t, "small/new%d.txt", 40)
		}, refusal: "30 of its 44", want: 58},

		{name: "a few files deleted", paths: "docs", change: remove("docs/top[0-4].txt"), want: 39},
		{name: "half of the files deleted", paths: "docs", change: func(t T) {
			removeMatching(t, "docs/big/[12]?.txt")
			removeMatching(t, "docs/top[01].txt")
		}, want: 22},
		{name: "most of a small folder deleted", paths: "small", change: remove("small/[012].txt"), want: 1},
		{name: "a subfolder deleted", paths: "docs", change: remove("docs/sub"), want: 41},
		{name: "the only file of a subfolder deleted", paths: "docs", change: remove("docs/single/*"), want: 43},
		{name: "a link deleted", paths: "docs", change: remove("docs/link*"), want: 41},
		{name: "a subfolder renamed", paths: "docs", change: rename("docs/big", "docs/large"), want: 44},
		{name: "a subfolder moved to another folder", paths: "docs small", change: rename("docs/big", "small/big"), want: 48},
		{name: "all files moved out of a subfolder", paths: "docs", change: func(t T) {
			must(t, errors.Join(os.Rename("docs/sub", "docs/other"), os.Mkdir("docs/sub", 0o777)))
		}, want: 44},
		{name: "a file renamed", paths: "data", change: rename("data/a.jsonl", "data/z.jsonl"), want: 60},
		{name: "a file split", paths: "data", change: func(t T) {
			save(t, "data/a.jsonl", numbered(row, 2))
			save(t, "data/rest.jsonl", numbered(row, 18))
		}, want: 60},
		{name: "a page that loses sections", paths: "long.md", change: write("long.md", "# Short\ntext"), want: 1},
		{name: "records that get ids", paths: "data/a.jsonl", options: corpus.Options{IDField: "n"}, want: 20},
		{name: "one member excluded", paths: "all.zip", options: corpus.Options{Exclude: []string{"1.txt"}}, want: 19},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Chdir(t.TempDir())
			for format, n := range map[string]int{
				"docs/top%d.txt": 7, "docs/big/%d.txt": 30, "docs/sub/%d.txt": 3, "docs/single/%d.txt": 1, "disk/%d.txt": 2, "small/%d.txt": 4,
			} {
				saveMany(t, format, n)
			}
			must(t, os.Mkdir("data", 0o777))
			for _, name := range []string{"a", "b", "c"} {
				save(t, "data/"+name+".jsonl", numbered(row, 20))
			}
			save(t, "target.txt", "linked")
			save(t, "long.md", numbered("## Part %d\ntext", 20))
			saveZip(t, "all.zip", "%d.txt", 20)
			if err := errors.Join(os.Symlink("../disk", "docs/linked"), os.Symlink("../target.txt", "docs/link.txt")); err != nil {
				t.Skip(err)
			}
			ix, paths := emptyIndex(t), strings.Fields(c.paths)
			_, err := ix.Import(t.Context(), nearword.ImportOptions{}, paths...)
			must(t, err)
			if c.change != nil {
				c.change(t)
			}
			expectImport(t, ix, nearword.ImportOptions{Options: c.options}, paths, c.refusal, c.want)
		})
	}
}

func TestLossesOfPages(t *testing.T) {
	type S = *liveSite
	paths := []string{"/", "/a", "/b", "/c"}
	redirect := func(status int, to string) livePage {
		return livePage{status: status, header: "Location", headerText: to}
	}
	put := func(path string, p livePage) func(S) { return func(s S) { s.put(path, p) } }
	putAll := func(page func(path string) livePage) func(S) {
		return func(s S) {
			for _, path := range paths {
				s.put(path, page(path))
			}
		}
	}
	sitemap := func(origin string) livePage {
		return livePage{media: "text/xml", body: "<urlset><url><loc>" + origin + strings.Join(paths, "</loc></url><url><loc>"+origin) + "</loc></url></urlset>"}
	}
	for _, c := range []struct {
		name, start string
		change      func(S)
		refusal     string
		want        int
	}{
		{"robots.txt bars everything", "/", put("/robots.txt", livePage{media: "text/plain", body: "User-agent: *\nDisallow: /"}), "disallowed by robots.txt", 0},
		{"the sitemap lists another origin", "/map.xml", func(s S) { s.put("/map.xml", sitemap(strings.Replace(s.URL, "http:", "https:", 1))) }, "in no link or sitemap", 0},
		{"a maintenance page", "/", put("/", livePage{body: "Back soon"}), "3 of its 4", 1},
		{"a redirect to a maintenance page", "/", put("/", redirect(http.StatusFound, "/notice")), "3 of its 4", 1},
		{"one notice at every URL", "/map.xml", putAll(func(string) livePage { return livePage{body: "Back soon"} }), "a copy of another page", 1},
		{"one form at every URL", "/map.xml", putAll(func(path string) livePage {
			return livePage{body: `Who are you? <input type="hidden" value="` + path + `">`}
		}), "the same text", 4},
		{"a login before the site", "/", put("/", redirect(http.StatusFound, "/login")), "login page", 1},
		{"a login before one page", "/", put("/a", redirect(http.StatusSeeOther, "/notice?back=%2Fa")), "/a now redirects to a login page", 4},
		{"all pages marked noindex", "/", putAll(func(path string) livePage {
			return livePage{body: path + linksTo(paths...), header: "X-Robots-Tag", headerText: "noindex"}
		}), "marked noindex", 0},

		{"all pages edited", "/", putAll(func(path string) livePage { return livePage{body: "new " + path + linksTo(paths...)} }), "", 4},
		{"all pages moved", "/", func(s S) {
			for _, path := range paths[1:] {
				s.put(path, redirect(http.StatusFound, "/v2"+path))
				s.put("/v2"+path, livePage{body: path})
			}
		}, "", 4},
		{"a page moved to a guide about logins", "/", put("/a", redirect(http.StatusMovedPermanently, "/login")), "", 4},
		{"half of the pages removed", "/", put("/", livePage{body: linksTo("a")}), "", 2},
	} {
		t.Run(c.name, func(t *testing.T) {
			site, ix := newLiveSite(t, "ETag"), emptyIndex(t)
			putAll(func(path string) livePage { return livePage{body: path} })(site)
			site.put("/", livePage{body: linksTo(paths...)})
			site.put("/map.xml", sitemap(site.URL))
			site.put("/login", livePage{body: "Who are you?"})
			site.put("/notice", livePage{body: "Please wait"})
			start := []string{site.URL + c.start}
			expectImport(t, ix, nearword.ImportOptions{}, start, "", len(paths))
			c.change(site)
			expectImport(t, ix, nearword.ImportOptions{}, start, c.refusal, c.want)
		})
	}
}

func TestARenamedFileDisplacesNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	save(t, "a.jsonl", numbered(`{"id":%d}`, 10))
	ix := emptyIndex(t)
	_, err := ix.Import(t.Context(), nearword.ImportOptions{}, ".")
	must(t, errors.Join(err, os.Rename("a.jsonl", "b.jsonl")))
	report, err := ix.Import(t.Context(), nearword.ImportOptions{}, ".")
	if err != nil || report.Gone != 1 || report.Displaced != 0 || size(t, ix) != 10 {
		t.Errorf("got %+v, %v", report, err)
	}
}
