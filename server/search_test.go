package server_test

import (
	"testing"

	"github.com/nearword/nearword/server"
)

func TestSearch(t *testing.T) {
	c := withFilms(t, server.Options{})
	for request, want := range map[string][]string{
		`"q":"cherb","hybrid":null`:                            {"hits.*._id", `"1"`, "estimatedTotalHits", "1", "limit", "20"},
		`"q":"umbrela shoes"`:                                  {"estimatedTotalHits", "3"},
		`"q":"red umbrela","matchingStrategy":"all"`:           {"hits.*.id", "2", "suggestion", `"red umbrella"`},
		`"q":"\"red shoes\" rain"`:                             {"hits.*.id", "3"},
		`"q":"rain “red umbrella”"`:                            {"hits.*.id", "2"},
		`"q":"\"red shoes\" OR \"rain man\""`:                  {"estimatedTotalHits", "2"},
		`"q":"\"red umbrella\" dancse"`:                        {"suggestion", `"\"red umbrella\" dances"`},
		`"q":"rain -\"rain man\""`:                             {"hits.*.id", "2"},
		`"q":"red umbrella","sort":["year:desc"]`:              {"hits.*.id", "2 1 3"},
		`"q":"red umbrella","sort":["year:asc"],"offset":2`:    {"hits.*.id", "1", "estimatedTotalHits", "3"},
		`"q":"umbrella","attributesToSearchOn":["plot"]`:       {"hits.*.id", "2"},
		`"q":"rain tom","attributesToSearchOn":["*.name"]`:     {"hits.*.id", "4"},
		`"q":"rain","attributesToSearchOn":["*.nothing"]`:      {"hits", "[]"},
		`"limit":0,"facets":["genres"]`:                        {"hits", "[]", "facetDistribution.genres", `{"Drama":2,"Musical":2,"Romance":1,"Science Fiction":1}`},
		`"facets":["*"],"filter":"genres=Drama"`:               {"facetStats", `{"year":{"min":1948,"max":1988}}`},
		`"page":2,"hitsPerPage":3,"sort":["year:asc"]`:         {"hits.*.id", "4", "totalPages", "2", "totalHits", "4", "limit", ""},
		`"page":99999999999999999,"hitsPerPage":9999999999999`: {"hits", "[]"},
		`"hitsPerPage":0`:                                      {"hits", "[]", "totalHits", "4", "totalPages", "0"},

		`"filter":[["\"genres\"=\"Drama\"","year=1952"],"\"year\">=1950"],"sort":["year:asc"]`: {"hits.*.id", "2 4"},
		`"q":"red shoes","showRankingScore":true,"rankingScoreThreshold":0.9`:                  {"hits.*._rankingScore", "1.0000", "estimatedTotalHits", "1"},
		`"q":"demy","attributesToRetrieve":["crew.director"]`:                                  {"hits.0", `{"crew":{"director":"Demy"},"_id":"1"}`},

		`"q":"shoes","attributesToHighlight":["*"]`: {
			"hits.0._formatted", `{"id":"3","title":"The Red <em>Shoes</em>","year":"1948","genres":["Drama"],"seen":true,"note":null}`},
		`"q":"hofman","attributesToRetrieve":[],"attributesToHighlight":["cast"],"highlightPreTag":"[","highlightPostTag":"]","showMatchesPosition":true`: {
			"hits.0._formatted", `{"cast":[{},{"name":"Tom"},{"name":"Dustin [Hoffman]"}]}`,
			"hits.0._matchesPosition", `{"cast.name":[{"start":7,"length":7,"indices":[2]}]}`},
		`"q":"umbrella dances","attributesToCrop":["*","plot:5"]`: {"hits.0._formatted.plot", `"…dances with a red umbrella…"`},
		`"q":"dances","attributesToHighlight":["plot"],"escapeHTML":true`: {
			"hits.0._formatted.plot", `"A man <em>dances</em> with a red umbrella &lt;b&gt;in&lt;/b&gt; the rain"`},
	} {
		t.Run(request, func(t *testing.T) { caller{T: t}.expect(caller{t, c.url, ""}.search(request), want...) })
	}
	c.expect(c.send("GET /indexes/films/search/?q=rain&sort=year:desc&filter=year%3E1900&attributesToRetrieve=id,year", ""), "hits.*.year", "1988 1952")
	c.expect(c.send("POST /indexes/films/facet-search", `{"facetName":"genres","facetQuery":"ficton","q":"rain","limit":0,"facets":["x"]}`),
		"facetHits", `[{"value":"Science Fiction","count":1}]`)
	c.expect(c.send("POST /indexes/films/documents/fetch", `{"ids":[3,"1",8],"fields":["id"]}`), "results", `[{"id":3},{"id":1}]`)
	c.expect(c.send("POST /indexes/films/documents/fetch", `{"filter":"year<1960","sort":["year:asc"],"limit":1}`), "results.*.id", "3", "total", "2")
}

func TestSettingsTakeEffect(t *testing.T) {
	c := withFilms(t, server.Options{})
	for _, step := range []struct{ method, setting, value, search, path, want string }{
		{"PUT", "displayed-attributes", `["title"]`, `"q":"demy","attributesToHighlight":["*"],"showMatchesPosition":true`, "hits.0",
			`{"title":"The Umbrellas of Cherbourg","_formatted":{"title":"The Umbrellas of Cherbourg"},"_matchesPosition":{}}`},
		{"PUT", "searchable-attributes", `["title"]`, `"q":"dances plot:dances"`, "hits", "[]"},
		{"PUT", "searchable-attributes", `["plot","title"]`, `"q":"umbrella"`, "hits.*.id", "2 1"},
		{"PUT", "ranking-rules", `["year:asc","words"]`, `"q":"red umbrella"`, "hits.*.id", "3 2 1"},
		{"PUT", "ranking-rules", `["words","year:asc"]`, `"q":""`, "hits.*.id", "3 2 1 4"},
		{"PUT", "stop-words", `["red"]`, `"q":"red cherbourg"`, "hits.*.id", "1"},
		{"PUT", "prefix-search", `"disabled"`, `"q":"cherb"`, "hits", "[]"},
		{"PATCH", "typo-tolerance", `{"enabled":false}`, `"q":"cherburg"`, "hits", "[]"},
		{"PATCH", "pagination", `{"maxTotalHits":3}`, `"offset":2,"sort":["year:asc"]`, "hits.*.id", "1"},
		{"PATCH", "faceting", `{"maxValuesPerFacet":2}`, `"facets":["genres"]`, "facetDistribution.genres", `{"Drama":2,"Musical":2}`},
	} {
		route := " /indexes/films/settings/" + step.setting
		usual, before := c.send("GET"+route, "").body, c.search(step.search).at(step.path)
		c.succeed(step.method+route, step.value)
		c.expect(c.search(step.search), step.path, step.want)
		if before == step.want {
			t.Errorf("%s makes no difference to {%s}", step.setting, step.search)
		}
		c.succeed("DELETE"+route, "")
		equal(t, step.setting+" after a reset", c.send("GET"+route, "").body, usual)
	}
}

func TestLateRankingRulesBreakTies(t *testing.T) {
	c := open(t, t.TempDir(), server.Options{})
	c.succeed("POST /indexes/shop/documents", `[{"id":1,"name":"red kettle","sold":5},{"id":2,"name":"tin kettle","sold":9},
		{"id":3,"name":"old kettle","sold":1},{"id":4,"name":"kettle","sold":0}]`)
	c.expect(c.send("POST /indexes/shop/search", `{"q":"kettle"}`), "hits.*.id", "4 3 2 1")
	c.succeed("PUT /indexes/shop/settings/ranking-rules", `["words","sort","exactness","sold:desc"]`)
	c.expect(c.send("POST /indexes/shop/search", `{"q":"kettle"}`), "hits.*.id", "4 2 1 3")
}

func TestLateRankingRulesBoost(t *testing.T) {
	c := open(t, t.TempDir(), server.Options{})
	c.succeed("POST /indexes/shop/documents", `[{"id":1,"name":"Vireo P30 phone 128GB blue","sold":9000,"rank":1},
		{"id":2,"name":"Vireo P30 strap","sold":12,"rank":3},{"id":3,"name":"Vireo P30 case","sold":40,"rank":2}]`)
	for rule, want := range map[string]string{"sold:desc": "1 3 2", "rank:asc": "1 3 2", "name:desc": "2 3 1", "name:natural": "3 2 1", "absent:desc": "3 2 1"} {
		c.succeed("PUT /indexes/shop/settings/ranking-rules", `["words","sort","`+rule+`"]`)
		c.expect(c.send("POST /indexes/shop/search", `{"q":"vireo p30"}`), "hits.*.id", want)
	}
	c.succeed("PUT /indexes/shop/settings/ranking-rules", `["words","sort","sold:desc"]`)
	c.expect(c.send("POST /indexes/shop/search", `{}`), "hits.*.id", "1 3 2")
}

func TestNaturalSort(t *testing.T) {
	c := open(t, t.TempDir(), server.Options{})
	c.succeed("POST /indexes/course/documents", `[{"id":1,"title":"Lesson 10"},{"id":2,"title":"Lesson 2"},{"id":3,"title":"Lesson 11"}]`)
	const search = `{"q":"lesson","sort":["title:natural"]}`
	c.refused(c.send("POST /indexes/course/search", search), 400, "invalid_search_sort", "is not sortable")
	c.succeed("PUT /indexes/course/settings/sortable-attributes", `["title"]`)
	c.expect(c.send("POST /indexes/course/search", search), "hits.*.id", "2 1 3")
}

func TestDeletingByAFilterableFieldThatNoDocumentHas(t *testing.T) {
	c := withFilms(t, server.Options{})
	c.succeed("PUT /indexes/films/settings/filterable-attributes", `["banned"]`)
	c.succeed("POST /indexes/films/documents/delete", `{"filter":"banned = true"}`)
	c.expect(c.send("GET /indexes/films/documents", ""), "total", "4")
}
