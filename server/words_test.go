package server_test

import (
	"testing"

	"github.com/nearword/nearword/server"
)

func TestMissingWordsOnRequest(t *testing.T) {
	c := withFilms(t, server.Options{})
	c.expect(c.search(`"q":"shoes TV"`), "hits.0._missing", "", "noFullMatch", "")
	c.expect(c.search(`"q":"shoes TV","showMissingWords":true`), "hits.0._missing", `["TV"]`, "noFullMatch", "true")
	c.expect(c.search(`"q":"red shoes","showMissingWords":true`), "hits.*._missing", `[] ["shoes"]`, "noFullMatch", "false")
	c.expect(c.send("GET /indexes/films/search?q=shoes+TV&attributesToRetrieve=id,_missing", ""), "hits.0", `{"id":3,"_id":"3","_missing":["TV"]}`)
}

func TestTheSyntaxOfASearch(t *testing.T) {
	c := withFilms(t, server.Options{})
	c.expect(c.search(`"q":"red -shoes","syntax":"lenient"`), "hits.*.id", "2")
	c.expect(c.search(`"q":"red -shoes","syntax":"plain"`), "hits.*.id", "3 2")
	c.expect(c.search(`"q":"(shoes"`), "hits.*.id", "3")
	c.expect(c.search(`"q":"(shoes","syntax":"strict"`), "code", `"invalid_search_q"`)
	c.expect(c.search(`"q":"shoes","syntax":"loose"`), "code", `"invalid_search_syntax"`)
	c.expect(c.send("GET /indexes/films/search?q=red+-shoes&syntax=plain", ""), "hits.*.id", "3 2")
	c.expect(c.send("POST /multi-search", `{"queries":[{"indexUid":"films","q":"red -shoes","syntax":"plain"}]}`), "results.0.hits.*.id", "3 2")
}
