package server_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/server"
)

func writeFiles(t *testing.T, files map[string]string) (dir string) {
	dir = t.TempDir()
	for name, text := range files {
		path := filepath.Join(dir, name)
		equal(t, name, os.MkdirAll(filepath.Dir(path), 0o777), nil)
		equal(t, name, os.WriteFile(path, []byte(text), 0o666), nil)
	}
	return dir
}

func TestReadOnlyFollowsCommits(t *testing.T) {
	dir := t.TempDir()
	writer := must(nearword.Open(dir, nearword.Options{}))
	defer writer.Close()
	must(writer.Import(t.Context(), nearword.ImportOptions{}, writeFiles(t, map[string]string{"films.json": films})))
	reader := must(nearword.Open(dir, nearword.Options{}))
	t.Cleanup(func() { reader.Close() })
	c := serve(t, must(server.ReadOnly(server.Source{Index: reader, Alias: "films"}, server.Options{})), "")

	c.expect(c.send("GET /indexes", ""), "results.*.uid", `"default"`, "results.*.primaryKey", `"id"`)
	c.expect(c.send("GET /indexes/default/settings", ""), "filterableAttributes", `["genres"]`, "sortableAttributes", `["title","year"]`)
	c.expect(c.search(`"filter":"crew.pay = 7","sort":["crew.director:asc"]`), "hits.*.id", "1")
	c.refused(c.search(`"filter":"yaer = 1"`), 400, "invalid_search_filter", "did you mean")
	c.refused(c.send("DELETE /indexes/default", ""), 403, "read_only", "--data")

	equal(t, "adding", writer.Add(t.Context(), nearword.Document{JSON: []byte(`{"id":5,"title":"Vertigo"}`)}), nil)
	c.eventually(func() bool { return c.search(`"q":"vertgo"`).at("hits.*.id") == "5" })
}

func TestSiteServesOnlyWhatWasIndexed(t *testing.T) {
	dir := writeFiles(t, map[string]string{
		"site/index.html": "<h1>Home</h1>", "site/a b/guide.md": "# Guide\n\nUmbrellas <script>", "site/.env": "secret",
		"site/.git/notes.txt": "secret", "site/draft.txt": "secret", "outside.txt": "secret",
	})
	folder := filepath.Join(dir, "site")
	_ = os.Symlink("../outside.txt", filepath.Join(folder, "out.txt")) // where the system has links
	_ = os.Symlink(".env", filepath.Join(folder, "env.txt"))
	ix := must(nearword.OpenMemory(nearword.Options{}))
	t.Cleanup(func() { ix.Close() })
	var options nearword.ImportOptions
	options.Exclude = []string{"draft.txt"}
	must(ix.Import(t.Context(), options, folder))
	source := server.Source{Index: ix, Folder: folder}
	c := serve(t, must(server.ReadOnly(source, server.Options{})), "")

	link, _, _ := strings.Cut(strings.Trim(c.send("GET /indexes/default/search?q=umbrela", "").at("hits.0.url"), `"`), "#")
	guide, home := c.send("GET /site/"+link, ""), c.send("GET /site/", "")
	equal(t, "guide", guide.Header.Get("Content-Type")+" "+guide.body[:7], "text/plain; charset=utf-8 # Guide")
	equal(t, "home", home.body, "<h1>Home</h1>")
	equal(t, "policy", home.Header.Get("Content-Security-Policy"), "sandbox allow-scripts allow-popups")
	for _, path := range []string{".env", ".git/notes.txt", "draft.txt", "out.txt", "env.txt", "../outside.txt", "..%2Foutside.txt", "a%20b/"} {
		equal(t, path, c.send("GET /site/"+path, "").StatusCode, 404)
	}
	locked := serve(t, must(server.ReadOnly(source, server.Options{MasterKey: masterKey})), "")
	equal(t, "without the key", locked.send("GET /site/", "").StatusCode, 401)
}
