package server_test

import (
	"encoding/json"
	"errors"
	"strings"
	"testing"
	"time"

	meili "github.com/meilisearch/meilisearch-go"

	"github.com/nearword/nearword/server"
)

const masterKey = "a master key that is long enough"

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func equal[T comparable](t *testing.T, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func ids(hits meili.Hits) string {
	var ids []string
	for _, hit := range hits {
		ids = append(ids, strings.Trim(string(hit["id"]), `"`))
	}
	return strings.Join(ids, " ")
}

func TestGoClientThroughTheLifeOfAnIndex(t *testing.T) {
	ctx, url := t.Context(), open(t, t.TempDir(), server.Options{MasterKey: masterKey}).url
	client := meili.New(url, meili.WithAPIKey(masterKey), meili.WithContentEncoding(meili.GzipEncoding, meili.DefaultCompression))
	done := func(info *meili.TaskInfo, err error) meili.Details {
		t.Helper()
		task := must(client.WaitForTask(ctx, must(info, err).TaskUID, 2*time.Millisecond))
		if task.Status != meili.TaskStatusSucceeded {
			t.Fatalf("%+v", task)
		}
		return task.Details
	}
	index := client.Index("films")
	equal(t, "health", must(client.Health(ctx)).Status, "available")

	done(client.CreateIndex(ctx, &meili.IndexConfig{Uid: "films", PrimaryKey: "id"}))
	done(index.UpdateSettings(ctx, &meili.Settings{FilterableAttributes: []string{"genres", "year"}, SortableAttributes: []string{"year"}}))
	done(index.UpdateTypoTolerance(ctx, &meili.TypoTolerance{Enabled: true}))
	done(index.UpdateSynonyms(ctx, &map[string][]string{"brolly": {"umbrella"}}))
	equal(t, "oneTypo after a 0", must(index.GetTypoTolerance(ctx)).MinWordSizeForTypos.OneTypo, 4)
	done(index.UpdateSettings(ctx, must(index.GetSettings(ctx))))

	equal(t, "added", done(index.AddDocuments(ctx, json.RawMessage(films), nil)).IndexedDocuments, 4)
	done(index.AddDocumentsCsv(ctx, []byte("id;title;year:number\n5;Alien;1979\n"), &meili.CsvDocumentsQuery{CsvDelimiter: ";"}))
	done(index.AddDocumentsNdjson(ctx, []byte(`{"id":6,"title":"Heat"}`+"\n"+`{"id":7}`), nil))

	equal(t, "misspelt", ids(must(index.Search(ctx, "cherburg", &meili.SearchRequest{})).Hits), "1")
	equal(t, "synonym", ids(must(index.Search(ctx, "brolly", &meili.SearchRequest{Sort: []string{"year:asc"}})).Hits), "2 1")
	multi := must(client.MultiSearch(ctx, &meili.MultiSearchRequest{Queries: []*meili.SearchRequest{
		{IndexUID: "films", Filter: "year > 1970", Sort: []string{"year:desc"}}, {IndexUID: "films", Query: "haet"},
	}}))
	equal(t, "multi-search", ids(multi.Results[0].Hits)+"; "+ids(multi.Results[1].Hits), "4 5; 6")
	facets := must(index.FacetSearch(ctx, &meili.FacetSearchRequest{FacetName: "genres", FacetQuery: "mus"}))
	equal(t, "facet search", pick(*facets, []string{"facetHits"}), `[{"value":"Musical","count":2}]`)

	done(index.UpdateDocuments(ctx, []map[string]any{{"id": 3, "year": 1949}}, nil))
	var film struct {
		Title string
		Year  int
	}
	equal(t, "reading", index.GetDocument(ctx, "3", nil, &film), nil)
	equal(t, "merged", film.Title == "The Red Shoes" && film.Year == 1949, true)

	done(index.DeleteDocument(ctx, "7", nil))
	equal(t, "deleted by id", done(index.DeleteDocuments(ctx, []string{"6", "99"}, nil)).DeletedDocuments, 1)
	equal(t, "deleted by filter", done(index.DeleteDocumentsByFilter(ctx, "genres = Musical", nil)).DeletedDocuments, 2)
	var page meili.DocumentsResult
	equal(t, "listing", index.GetDocuments(ctx, &meili.DocumentsQuery{Offset: 1, Limit: 1}, &page), nil)
	equal(t, "listed", ids(page.Results), "5")
	equal(t, "documents", must(index.GetStats(ctx, nil)).NumberOfDocuments, 3)

	done(client.Index("next").AddDocuments(ctx, []map[string]any{{"id": 9, "title": "Vertigo"}}, nil))
	done(client.SwapIndexes(ctx, []*meili.SwapIndexesParams{{Indexes: []string{"films", "next"}}}))
	equal(t, "swapped", ids(must(index.Search(ctx, "", &meili.SearchRequest{})).Hits), "9")
	done(client.Index("next").UpdateIndex(ctx, &meili.UpdateIndexRequestParams{UID: "old"}))
	done(client.Index("old").ResetSettings(ctx))
	equal(t, "reset", len(must(client.Index("old").GetSettings(ctx)).FilterableAttributes), 0)
	equal(t, "emptied", done(index.DeleteAllDocuments(ctx, nil)).DeletedDocuments, 1)
	equal(t, "dropped", done(client.DeleteIndex(ctx, "old")).DeletedDocuments, 3)
	equal(t, "indexes", must(client.ListIndexes(ctx, nil)).Total, 1)
	equal(t, "all statistics", len(must(client.GetStats(ctx, nil)).Indexes), 1)
	_, err := client.GetIndex(ctx, "old")
	if e, ok := errors.AsType[*meili.Error](err); !ok || e.StatusCode != 404 {
		t.Errorf("a deleted index gave %v", err)
	}

	tasks := must(client.GetTasks(ctx, &meili.TasksQuery{Types: []meili.TaskType{meili.TaskTypeDocumentDeletion}, Limit: 3}))
	equal(t, "tasks", [3]int64{tasks.Total, int64(len(tasks.Results)), tasks.Next}, [3]int64{4, 3, 10})

	key := must(client.CreateKey(ctx, &meili.Key{Actions: []string{"search"}, Indexes: []string{"films"}, ExpiresAt: time.Now().Add(48 * time.Hour)}))
	deflating := meili.WithContentEncoding(meili.DeflateEncoding, meili.BestSpeed)
	must(meili.New(url, meili.WithAPIKey(key.Key), deflating).Index("films").Search(ctx, "", &meili.SearchRequest{}))
	equal(t, "renamed key", must(client.UpdateKey(ctx, key.Key, &meili.Key{Name: "site"})).Name, "site")
	equal(t, "newest key", must(client.GetKeys(ctx, nil)).Results[0].UID, key.UID)
	equal(t, "deleted key", must(client.DeleteKey(ctx, key.UID)), true)
}

// The scraper for documentation sites does not wait for any of its tasks.
func TestScraperSequence(t *testing.T) {
	c := open(t, t.TempDir(), server.Options{})
	deletion := c.send("DELETE /indexes/docs", "")
	c.send("PATCH /indexes/docs/settings", `{"distinctAttribute":"url","searchableAttributes":["hierarchy_lvl0","content"],
		"rankingRules":["words","typo","attribute","proximity","exactness","page_rank:desc","level:desc","position:asc"]}`)
	c.succeed("POST /indexes/docs/documents", `[{"objectID":"a","url":"/1","content":"install it","hierarchy_lvl0":null,"page_rank":0},
		{"objectID":"b","url":"/1","content":"install it once more","page_rank":0},{"objectID":"c","url":"/2","hierarchy_lvl0":"Install","page_rank":-1}]`)
	c.expect(c.finish(deletion), "error.code", `"index_not_found"`)
	c.expect(c.send("GET /indexes/docs", ""), "primaryKey", `"objectID"`)
	c.expect(c.send("GET /indexes/docs/search?q=instal", ""), "hits.*.url", `"/2" "/1"`)
	c.expect(c.send("GET /indexes/docs/search", ""), "hits.*.url", `"/1" "/2"`)
	c.expect(c.send("GET /indexes/docs/documents?fields=objectID", ""), "results.*.objectID", `"a" "b" "c"`)
}
