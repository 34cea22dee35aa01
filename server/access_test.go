package server_test

import (
	"log/slog"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/nearword/nearword/server"
)

func (c caller) withKey(members string) caller {
	c.Helper()
	c.key = must(strconv.Unquote(c.send("POST /keys", "{"+members+"}").at("key")))
	return c
}

func TestKeys(t *testing.T) {
	log := must(os.Create(filepath.Join(t.TempDir(), "log")))
	defer log.Close()
	c := withFilms(t, server.Options{MasterKey: masterKey, Logger: slog.New(slog.NewTextHandler(log, &slog.HandlerOptions{Level: slog.LevelDebug}))})
	c.succeed("POST /indexes", `{"uid":"private"}`)

	nobody, stranger := caller{t, c.url, ""}, caller{t, c.url, "wrong"}
	c.refused(nobody.search(""), 401, "missing_authorization_header", "Bearer")
	c.refused(nobody.send("GET /metrics", ""), 401, "missing_authorization_header", "Bearer")
	c.refused(stranger.search(""), 403, "invalid_api_key", "invalid")
	for _, public := range []string{"GET /health", "GET /", "GET /nearword.js"} {
		equal(t, public, nobody.send(public, "").StatusCode, 200)
	}

	reader := c.withKey(`"actions":["search","indexes.get","tasks.get","stats.get"],"indexes":["fil*"],"expiresAt":null`)
	c.expect(reader.search(""), "estimatedTotalHits", "4")
	c.expect(reader.send("GET /indexes", ""), "results.*.uid", `"films"`)
	c.expect(reader.send("GET /tasks", ""), "results.*.uid", "2 1")
	c.expect(reader.send("GET /stats", ""), "indexes.private", "", "indexes.films.numberOfDocuments", "4")
	c.refused(reader.send("GET /tasks/3", ""), 404, "task_not_found", "3")
	c.refused(reader.send("GET /indexes/private/search", ""), 403, "invalid_api_key", "private")
	c.refused(reader.send("POST /multi-search", `{"queries":[{"indexUid":"private"}]}`), 403, "invalid_api_key", "private")
	c.refused(reader.send("DELETE /indexes/films", ""), 403, "invalid_api_key", "indexes.delete")

	admin := c.withKey(`"actions":["*"],"indexes":["films"]`)
	c.refused(admin.send("GET /keys", ""), 403, "invalid_api_key", "keys.get")
	c.refused(admin.send("POST /swap-indexes", `[{"indexes":["films","private"]}]`), 403, "invalid_api_key", "private")
	c.refused(admin.send("PATCH /indexes/films", `{"uid":"other"}`), 403, "invalid_api_key", "other")
	c.refused(admin.send("POST /snapshots", ""), 403, "invalid_api_key", "all indexes")
	writer := c.withKey(`"actions":["documents.*"],"indexes":["*"]`)
	c.expect(c.finish(writer.send("POST /indexes/new/documents", `{"id":1}`)), "error.code", `"index_not_found"`)

	uid := c.send("GET /keys/"+reader.key, "").at("uid")
	c.refused(c.send("POST /keys", `{"actions":[],"indexes":[],"uid":`+uid+`}`), 409, "api_key_already_exists", "uid")
	c.refused(c.send("POST /keys", `{"actions":["fly"],"indexes":[]}`), 400, "invalid_api_key_actions", "fly")
	c.refused(c.send("PATCH /keys/"+reader.key, `{"actions":["*"]}`), 400, "immutable_api_key_actions", "actions")
	equal(t, "deleting", c.send("DELETE /keys/"+reader.key, "").StatusCode, 204)
	c.refused(reader.search(""), 403, "invalid_api_key", "invalid")

	brief := c.withKey(`"actions":["search"],"indexes":["*"],"expiresAt":"` + time.Now().Add(time.Second).Format(time.RFC3339Nano) + `"`)
	c.eventually(func() bool { return strings.Contains(brief.search("").body, "expired") })

	logged := string(must(os.ReadFile(log.Name())))
	if !strings.Contains(logged, "DELETE /keys/") || strings.Contains(logged, reader.key) || strings.Contains(logged, masterKey) {
		t.Errorf("the log must have every request and no key:\n%s", logged)
	}
}

func TestOnlyLocalProgramsWriteWithoutAKey(t *testing.T) {
	c := withFilms(t, server.Options{})
	for _, headers := range [][]string{
		{"Origin", "https://other.example"},
		{"Origin", "null"},
		{"Origin", "http://127.0.0.1:1"},
		{"Sec-Fetch-Site", "cross-site"},
		{"Host", "rebound.example", "Origin", "http://rebound.example", "Sec-Fetch-Site", "same-origin"},
		{"X-Forwarded-For", "192.0.2.1"},
	} {
		c.refused(c.send("DELETE /indexes/films", "", headers...), 403, "missing_master_key", "--master-key")
		found := c.send("POST /indexes/films/search", "{}", headers...)
		c.expect(found, "estimatedTotalHits", "4")
		equal(t, "CORS", found.Header.Get("Access-Control-Allow-Origin"), "*")
	}
	c.succeed("DELETE /indexes/films", "", "Origin", c.url)
	allowed := c.send("OPTIONS /multi-search", "").Header.Get("Access-Control-Allow-Headers")
	equal(t, allowed, strings.Contains(allowed, "Authorization, Content-Type") && strings.Contains(allowed, "X-Meilisearch-Client"), true)

	for trust, want := range map[bool]int{false: 403, true: 202} {
		s := must(server.Open(t.TempDir(), server.Options{TrustWrites: trust}))
		answer := httptest.NewRecorder()
		s.ServeHTTP(answer, httptest.NewRequest("DELETE", "http://localhost/indexes/a", nil)) // seems to be from afar
		equal(t, "a write from another machine", answer.Code, want)
		equal(t, "closing", s.Close(), nil)
	}
}

func TestOriginsCanBeListed(t *testing.T) {
	c := open(t, t.TempDir(), server.Options{Origins: []string{"https://ours.example", "https://Shop.example:443/", "http://localhost:8080"}})
	for origin, want := range map[string]bool{
		"https://ours.example": true, "https://shop.example": true, "http://localhost:8080": true,
		"https://other.example": false, "http://ours.example": false, "http://localhost": false,
	} {
		allowed := c.send("GET /indexes", "", "Origin", origin).Header.Get("Access-Control-Allow-Origin")
		if want && allowed != origin || !want && allowed != "" {
			t.Errorf("a page of %s is told %q", origin, allowed)
		}
	}
}
