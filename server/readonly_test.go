package server_test

import (
	"os"
	"path/filepath"
	"runtime"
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

func TestReadOnlyObeysTheBoostSetting(t *testing.T) {
	index := must(nearword.OpenMemory(nearword.Options{}))
	t.Cleanup(func() { index.Close() })
	must(index.Import(t.Context(), nearword.ImportOptions{}, writeFiles(t, map[string]string{
		"shop.json": `[{"id":1,"name":"Vireo P30 phone 128GB blue","sold":9000},{"id":2,"name":"Vireo P30 strap","sold":12}]`,
	})))
	equal(t, "settings", index.SetSettings(t.Context(), nearword.Settings{Boost: []string{"sold", "rank:asc"}}), nil) // no document has a rank yet
	c := serve(t, must(server.ReadOnly(server.Source{Index: index, Alias: "films"}, server.Options{})), "")
	c.expect(c.search(`"q":"vireo p30"`), "hits.*.id", "1 2")
	c.expect(c.search(`"q":""`), "hits.*.id", "1 2")
	if rules := c.send("GET /indexes/default/settings", "").at("rankingRules"); !strings.HasSuffix(rules, `"sold:desc","rank:asc"]`) {
		t.Errorf("the ranking rules are %s", rules)
	}
}

func TestReadOnlyServesTheLastCommitWhileItsFolderIsGone(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows does not rename a folder whose files are mapped")
	}
	dir := filepath.Join(t.TempDir(), "index")
	create := func(object string) {
		writer := must(nearword.Open(dir, nearword.Options{}))
		equal(t, "adding", writer.Add(t.Context(), nearword.Document{JSON: []byte(object)}), nil)
		equal(t, "closing", writer.Close(), nil)
	}
	create(`{"id":1,"title":"Vertigo"}`)
	reader := must(nearword.Open(dir, nearword.Options{}))
	t.Cleanup(func() { reader.Close() })
	c := serve(t, must(server.ReadOnly(server.Source{Index: reader, Alias: "films"}, server.Options{})), "")

	equal(t, "renaming", os.Rename(dir, dir+".old"), nil)
	c.eventually(func() bool { return c.send("GET /health", "").StatusCode == 503 })
	c.expect(c.search(`"q":"vertgo"`), "hits.*.id", "1")

	create(`{"id":2,"title":"Vertigo"}`)
	c.eventually(func() bool { return c.send("GET /health", "").StatusCode == 200 })
	c.expect(c.search(`"q":"vertgo"`), "hits.*.id", "2")
}
