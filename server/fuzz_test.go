package server_test

import (
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"reflect"
	"strings"
	"testing"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/server"
	"github.com/nearword/nearword/server/internal/problem"
	"github.com/nearword/nearword/server/internal/settings"
)

// indexOfFilms returns an index that lasts as long as a fuzz test.
func indexOfFilms(f *testing.F) *nearword.Index {
	ix := must(nearword.Open(f.TempDir(), nearword.Options{}))
	f.Cleanup(func() { ix.Close() })
	var docs []json.RawMessage
	if err := json.Unmarshal([]byte(films), &docs); err != nil {
		f.Fatal(err)
	}
	for _, doc := range docs {
		if err := ix.Add(f.Context(), nearword.Document{JSON: doc}); err != nil {
			f.Fatal(err)
		}
	}
	return ix
}

// FuzzReads sends any text to each route that reads an index, as its body or as its
// query string. The answer must be JSON, and never an error of the server's.
func FuzzReads(f *testing.F) {
	routes := []string{
		"POST /indexes/default/search", "GET /indexes/default/search", "POST /multi-search", "POST /indexes/default/facet-search",
		"POST /indexes/default/documents/fetch", "GET /indexes/default/documents",
	}
	f.Add(uint8(0), `{"q":"red umbrela \"the rain\" -shoes","attributesToHighlight":["*"],"attributesToCrop":["plot:3"],"cropMarker":"\"","showMatchesPosition":true,"escapeHTML":true}`)
	f.Add(uint8(0), `{"q":"rain ma","filter":["year > 1950",["genres = Drama","crew.pay IN [7]"]],"sort":["year:desc"],"facets":["*"],"distinct":"genres","page":1,"hitsPerPage":2}`)
	f.Add(uint8(0), `{"q":"tom","attributesToRetrieve":["cast.name"],"attributesToSearchOn":["cast*"],"rankingScoreThreshold":0.5,"showRankingScore":true,"matchingStrategy":"all","offset":0,"limit":3}`)
	f.Add(uint8(1), `q=title:red+OR+rain~1&facets=year,genres&filter=year+1900+TO+2000&attributesToHighlight=*&highlightPreTag=%ff&cropLength=0`)
	f.Add(uint8(2), `{"queries":[{"indexUid":"default","q":"rain"},{"indexUid":"default","limit":0,"facets":["genres"]}]}`)
	f.Add(uint8(3), `{"facetName":"genres","facetQuery":"scince","q":"man"}`)
	f.Add(uint8(4), `{"ids":[1,"2",1,9],"fields":["crew.*"],"offset":1,"limit":5}`)
	f.Add(uint8(5), `filter=seen+EXISTS&sort=title:asc&limit=0`)
	s := must(server.ReadOnly(server.Source{Index: indexOfFilms(f)}, server.Options{}))
	f.Cleanup(func() { s.Close() })
	f.Fuzz(func(t *testing.T, route uint8, text string) {
		method, path, _ := strings.Cut(routes[int(route)%len(routes)], " ")
		request := httptest.NewRequest(method, path, strings.NewReader(text))
		request.Header.Set("Content-Type", "application/json")
		if method == http.MethodGet {
			request.URL.RawQuery = text
		}
		answer := httptest.NewRecorder()
		s.ServeHTTP(answer, request)
		if answer.Code >= 500 || !json.Valid(answer.Body.Bytes()) {
			t.Fatalf("%s %s: got %d %s", method, path, answer.Code, answer.Body)
		}
	})
}

// FuzzSettingsPatch checks that accepted settings can be saved, and that the engine takes them.
func FuzzSettingsPatch(f *testing.F) {
	f.Add(`{"searchableAttributes":["title","plot"],"rankingRules":["year:desc","words","attribute"],"stopWords":["the"],"language":"de"}`)
	f.Add(`{"synonyms":{"nyc":["new york"]},"distinctAttribute":"year","displayedAttributes":[],"filterableAttributes":["a*"],"dictionary":[]}`)
	f.Add(`{"typoTolerance":{"enabled":false,"minWordSizeForTypos":{"oneTypo":3},"disableOnWords":["x"],"disableOnAttributes":["title"]}}`)
	f.Add(`{"faceting":{"maxValuesPerFacet":0,"sortFacetValuesBy":{"*":"count"}},"pagination":{"maxTotalHits":5},"searchCutoffMs":null}`)
	ix := indexOfFilms(f)
	f.Fuzz(func(t *testing.T, patch string) {
		patched, err := settings.Default().Patch([]byte(patch))
		if err != nil {
			if e := problem.As(err); e == nil || e.Status != http.StatusBadRequest {
				t.Fatalf("the error is not a refusal: %v", err)
			}
			return
		}
		if err := settings.Check([]byte(patch)); err != nil {
			t.Fatalf("a patch that applies is refused: %v", err)
		}
		again, err := settings.Default().Patch(must(json.Marshal(patched)))
		if err != nil || !reflect.DeepEqual(again.Report(), patched.Report()) {
			t.Fatalf("the settings do not survive being sent back: %v\n%+v\n%+v", err, patched, again)
		}
		batch := must(ix.Begin(t.Context()))
		defer batch.Rollback()
		if err := batch.SetSettings(patched.Engine("id")); err != nil {
			t.Fatalf("the engine refuses accepted settings: %v", err)
		}
	})
}
