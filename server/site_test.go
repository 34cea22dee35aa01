package server_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/server"
)

func importFolder(t *testing.T, folder string, exclude ...string) server.Source {
	ix := must(nearword.OpenMemory(nearword.Options{}))
	t.Cleanup(func() { ix.Close() })
	var options nearword.ImportOptions
	options.Exclude = exclude
	must(ix.Import(t.Context(), options, folder))
	return server.Source{Index: ix, Folder: folder}
}

func TestSiteServesWhatWasIndexed(t *testing.T) {
	dir := writeFiles(t, map[string]string{
		"site/index.html": "<h1>Home</h1>", "site/a b/guide.md": "# Guide\n\nUmbrellas <script>", "site/.env": "secret",
		"site/.git/notes.txt": "secret", "site/draft.txt": "secret", "outside.txt": "secret",
	})
	folder := filepath.Join(dir, "site")
	_ = os.Symlink("../outside.txt", filepath.Join(folder, "out.txt")) // where the system has links
	_ = os.Symlink(".env", filepath.Join(folder, "env.txt"))
	source := importFolder(t, folder, "draft.txt")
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

func TestSiteServesOnlyTheAssetsThatItsPagesUse(t *testing.T) {
	secret := string(make([]byte, 64)) // binary, and so not indexed
	dir := writeFiles(t, map[string]string{
		"site/guide/tea.html": `<link rel=stylesheet href="/css/main.css"><h1>Tea</h1><img src="pot.PNG"><script src="/app.js"></script>
			<a href="/keys.bin">Keys</a><img src="/.private/a.png"><img src="../../outside.png"><img src="/out.png"><img src="/hidden.png"><img src="/keys.png">`,
		"site/css/main.css": `@import "more.css"; @font-face { src: url(/serif.woff2) }`,
		"site/css/more.css": `@import "main.css"; body { background: url(leaf.svg) }`,
		"site/css/leaf.svg": "<svg/>", "site/guide/pot.PNG": "\x00", "site/serif.woff2": "\x00",

		"site/draft.html": `<h1>Draft</h1><img src="draft.png">`, "site/draft.png": secret, "site/unused.png": secret,
		"site/app.js": secret, "site/keys.bin": secret, "site/.private/a.png": secret, "outside.png": secret,
	})
	folder := filepath.Join(dir, "site")
	for link, target := range map[string]string{"out.png": "../outside.png", "hidden.png": ".private/a.png", "keys.png": "keys.bin"} {
		_ = os.Symlink(target, filepath.Join(folder, link)) // where the system has links
	}
	c := serve(t, must(server.ReadOnly(importFolder(t, folder, "draft.html", "*.css", "*.js"), server.Options{})), "")

	for path, want := range map[string]string{
		"css/more.css": "text/css", "css/leaf.svg": "image/svg+xml", "guide/pot.PNG": "image/png", "serif.woff2": "font/woff2*",
	} {
		header := c.send("GET /site/"+path, "").Header
		equal(t, path, header.Get("Content-Type")+header.Get("Access-Control-Allow-Origin"), want)
		equal(t, path+" is in a sandbox", strings.HasPrefix(header.Get("Content-Security-Policy"), "sandbox"), true)
	}
	equal(t, "main.css", c.send("GET /site/css/main.css", "").body, `@import "more.css"; @font-face { src: url(../serif.woff2) }`)
	for _, path := range strings.Fields("draft.png unused.png app.js keys.bin .private/a.png outside.png ..%2Foutside.png out.png hidden.png keys.png") {
		equal(t, path, c.send("GET /site/"+path, "").StatusCode, 404)
	}
}
