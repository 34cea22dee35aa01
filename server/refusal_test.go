package server_test

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"net"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/nearword/nearword/server"
)

func TestBadRequests(t *testing.T) {
	c := withFilms(t, server.Options{})
	const search, documents, settings = "POST /indexes/films/search", "POST /indexes/films/documents", "PATCH /indexes/films/settings"
	deep := `{"id":1,"a":` + strings.Repeat("[", 100_000) + strings.Repeat("]", 100_000) + "}"
	for _, bad := range []struct {
		request, body string
		status        int
		code, cause   string
	}{
		{"GET /nothing", "", 404, "not_found", "/nothing"},
		{"GET /assets/", "", 404, "not_found", "/assets"},
		{"POST /", "", 405, "method_not_allowed", "GET"},
		{"POST /tasks", "", 405, "method_not_allowed", "GET"},
		{"GET /indexes/gone/search", "", 404, "index_not_found", "gone"},
		{"GET /indexes/films/documents/9", "", 404, "document_not_found", "9"},
		{"GET /indexes/films?x=1", "", 400, "bad_request", "`x`"},
		{"GET /indexes?limit=-1", "", 400, "invalid_index_limit", "-1"},
		{"GET /tasks/99", "", 404, "task_not_found", "99"},
		{"GET /tasks?statuses=done", "", 400, "invalid_task_statuses", "done"},
		{"GET /keys", "", 401, "missing_master_key", "--master-key"},
		{"POST /indexes", `{"uid":"../up"}`, 400, "invalid_index_uid", "../up"},
		{"POST /indexes", `{}`, 400, "missing_index_uid", "uid"},
		{"POST /indexes/..%2Fup/documents", `[]`, 400, "invalid_index_uid", "../up"},
		{"POST /indexes/../documents", `[]`, 404, "not_found", ".."},
		{"DELETE /indexes/films/documents/", "", 400, "invalid_document_id", "empty"},
		{"POST /swap-indexes", `[{"indexes":["a","a"]}]`, 400, "invalid_swap_duplicate_index_found", "`a`"},
		{"POST /multi-search", `{"queries":[{"indexUid":"films"},{"indexUid":"gone"}]}`, 404, "index_not_found", "queries[1]"},
		{"POST /multi-search", `{"queries":[],"federation":{}}`, 400, "invalid_multi_search_federation", "not supported"},
		{"POST /indexes/films/facet-search", `{"facetName":"title"}`, 400, "invalid_facet_search_facet_name", "title"},
		{search, ``, 400, "missing_payload", "empty"},
		{search, `{"q":`, 400, "malformed_payload", "byte"},
		{search, deep, 400, "bad_request", "128 levels"},
		{search, `{"query":"a"}`, 400, "bad_request", "`query`"},
		{search, `{"q":1}`, 400, "invalid_search_q", "a string"},
		{search, `{"q":"` + strings.Repeat("a ", 40_000) + `"}`, 400, "invalid_search_q", "limit"},
		{search, `{"hitsPerPage":1.5}`, 400, "invalid_search_hits_per_page", "1.5"},
		{search, `{"vector":[1]}`, 400, "invalid_search_vector", "not supported"},
		{search, `{"filter":"title = a"}`, 400, "invalid_search_filter", "not filterable"},
		{search, `{"filter":["year = 1) OR (year = 2"]}`, 400, "invalid_search_filter", "character 9"},
		{search, `{"filter":[[["year = 1"]]]}`, 400, "invalid_search_filter", "expected a string"},
		{search, `{"sort":["title:asc"]}`, 400, "invalid_search_sort", "not sortable"},
		{search, `{"facets":["title"]}`, 400, "invalid_search_facets", "title"},
		{settings, `{"colour":1}`, 400, "bad_request", "`colour`"},
		{settings, `{"rankingRules":["luck"]}`, 400, "invalid_settings_ranking_rules", "luck"},
		{settings, `{"separatorTokens":["|"]}`, 400, "invalid_settings_separator_tokens", "not supported"},
		{settings, `{"typoTolerance":{"minWordSizeForTypos":{"oneTypo":9,"twoTypos":3}}}`, 400, "invalid_settings_typo_tolerance", "in order"},
		{documents, "[{\"id\":1},\n{\"id\":\n2,}]", 400, "malformed_payload", "Document 2, at line 3"},
		{documents, `[{"id":1}`, 400, "malformed_payload", "never closed"},
		{documents, `[{"id":1},7]`, 400, "malformed_payload", "Document 2"},
		{documents, "[{\"id\":\"caf\xe9\"}]", 400, "malformed_payload", "charset"},
		{documents, deep, 400, "malformed_payload", "128 levels"},
		{documents + "/delete-batch", `[1,{}]`, 400, "invalid_document_id", "Id 2"},
		{documents + "/delete", `{"filter":" "}`, 400, "invalid_document_filter", "empty"},
	} {
		c.refused(c.send(bad.request, bad.body), bad.status, bad.code, bad.cause)
	}
	c.refused(c.send(documents, "[]", "Content-Type", "text/plain"), 415, "invalid_content_type", "text/csv")
	c.refused(c.send(documents, "[]", "Content-Encoding", "gzip"), 400, "malformed_payload", "cannot be read")
	c.refused(c.send(documents, "id;a\n1;2", "Content-Type", "text/csv"), 400, "malformed_payload", "csvDelimiter")
	c.refused(c.send(documents, "id,a\n1,2,3", "Content-Type", "text/csv"), 400, "malformed_payload", "Line 2 has 3 cells")
	c.refused(c.send(documents, "id,a:number\n1,x", "Content-Type", "text/csv"), 400, "malformed_payload", "Line 2")
	c.expect(c.send("GET /tasks", ""), "total", "2")
}

func TestFailedTaskChangesNothing(t *testing.T) {
	c := withFilms(t, server.Options{})
	for _, bad := range []struct{ request, body, code, cause string }{
		{"POST /indexes/films/documents", `[{"id":1},{"id":8},{"title":"Nameless"}]`, "missing_document_id", "Document 3"},
		{"PUT /indexes/films/documents", `[{"id":8},{"id":true}]`, "invalid_document_id", "Document 2"},
		{"POST /indexes/films/documents?primaryKey=title", `[{"title":"x"}]`, "index_primary_key_already_exists", "`id`"},
		{"POST /indexes/films/documents/delete", `{"filter":"title EXISTS"}`, "invalid_document_filter", "title"},
		{"PATCH /indexes/films", `{"primaryKey":"title"}`, "index_primary_key_already_exists", "`id`"},
		{"POST /indexes", `{"uid":"films"}`, "index_already_exists", "films"},
		{"POST /indexes/new/documents", `[{"a":1}]`, "index_primary_key_no_candidate_found", "primaryKey"},
		{"POST /indexes/new/documents", `[{"a_id":1,"b_id":2}]`, "index_primary_key_multiple_candidates_found", "b_id"},
		{"POST /swap-indexes", `[{"indexes":["films","other"],"rename":true},{"indexes":["a","b"]}]`, "index_not_found", "`a`"},
	} {
		task := c.finish(c.send(bad.request, bad.body))
		c.expect(task, "status", `"failed"`, "error.code", `"`+bad.code+`"`)
		equal(t, task.at("error.message")+" names "+bad.cause, strings.Contains(task.at("error.message"), bad.cause), true)
	}
	c.expect(c.send("GET /indexes/films/documents", ""), "results.*.year", "1964 1952 1948 1988")
	c.expect(c.send("GET /indexes", ""), "results.*.uid", `"films"`)
}

func TestBodiesAsPeopleSaveThem(t *testing.T) {
	c := open(t, t.TempDir(), server.Options{})
	for i, body := range [][2]string{
		{"text/csv", "\xef\xbb\xbfid, name ,\r\n\r\n1,café,\r\n,,\r\n"},
		{"text/csv", "id,name\r1,café"},
		{"text/csv", "id, name:STRING\n1, \"café\""},
		{"text/csv; charset=windows-1252", "id,name\n1,caf\xe9\n"},
		{"text/csv", "\xff\xfei\x00d\x00,\x00n\x00a\x00m\x00e\x00\n\x001\x00,\x00c\x00a\x00f\x00\xe9\x00"},
		{"application/json; charset=UTF-8", "\xef\xbb\xbf{\n \"id\": \"1\",\r\n \"name\": \"café\"}"},
		{"application/x-ndjson", "\n{\"id\":\"1\",\"name\":\"café\"}\r\n\r\n"},
	} {
		c.succeed(fmt.Sprintf("POST /indexes/%d/documents", i), body[1], "Content-Type", body[0])
		c.expect(c.send(fmt.Sprintf("GET /indexes/%d/documents", i), ""), "results", `[{"id":"1","name":"café"}]`)
	}
}

func TestBodyLimits(t *testing.T) {
	const add = "POST /indexes/a/documents"
	spaces := func(n int) string {
		var packed bytes.Buffer
		w := gzip.NewWriter(&packed)
		fmt.Fprintf(w, "[%s]", strings.Repeat(" ", n))
		w.Close()
		return packed.String()
	}
	small := open(t, t.TempDir(), server.Options{MaxBody: 5000})
	small.succeed(add, spaces(4998), "Content-Encoding", "gzip")
	small.refused(small.send(add, spaces(4999), "Content-Encoding", "gzip"), 413, "payload_too_large", "5000 bytes")
	small.refused(small.send(add, strings.Repeat(" ", 5001)), 413, "payload_too_large", "5000 bytes")

	usual := open(t, t.TempDir(), server.Options{})
	usual.refused(usual.send(add, spaces(8<<20), "Content-Encoding", "gzip"), 413, "payload_too_large", "500 to 1")
}

func TestStalledBodyIsCutOff(t *testing.T) {
	c := open(t, t.TempDir(), server.Options{Timeout: 300 * time.Millisecond})
	connection := must(net.Dial("tcp", strings.TrimPrefix(c.url, "http://")))
	defer connection.Close()
	fmt.Fprint(connection, "POST /indexes HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\nContent-Length: 20\r\n\r\n{")
	response := must(http.ReadResponse(bufio.NewReader(connection), must(http.NewRequest("POST", c.url, nil))))
	c.refused(reply{response, string(must(io.ReadAll(response.Body)))}, 408, "request_timeout", "300ms")
}
