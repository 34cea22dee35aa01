package server_test

import (
	"flag"
	"os"
	"testing"

	"github.com/nearword/nearword/server"
)

// Each folder testdata/format-N is a data folder that a server of format N left
// without being closed, so that some of its tasks are only in the log. Such a folder
// is never made again: every later release must open it as it is.

var store = flag.String("store", "", "write the stored data folder to this new `folder`")

const (
	storedMaster = "the master key of a stored folder"
	storedKeyUID = "5eed5eed-0000-4000-8000-00000000cafe"
)

func writeStored(t *testing.T, to string) {
	dir := t.TempDir()
	options := server.Options{MasterKey: storedMaster}
	t.Run("before a clean stop", func(t *testing.T) {
		c := open(t, dir, options)
		c.succeed("POST /indexes", `{"uid":"next","primaryKey":"sku"}`)
		c.succeed("PATCH /indexes/next/settings", `{"filterableAttributes":["kind"],"sortableAttributes":["price"],
			"displayedAttributes":["sku","title","kind","price"],"synonyms":{"pesto":["basil"]},"pagination":{"maxTotalHits":50}}`)
		c.succeed("POST /indexes/next/documents", `[{"sku":1,"title":"Basil seeds","kind":"herb","price":1.80,"cost":1},
			{"sku":2,"title":"Thyme seeds","kind":"herb","price":12},{"sku":3,"title":"Tomato seeds","kind":"vegetable","price":2.5}]`)
		c.finish(c.send("POST /indexes/next/documents", `[{"title":"no key"}]`))
		c.send("POST /keys", `{"uid":"`+storedKeyUID+`","name":"visitors","actions":["search"],"indexes":["seeds"],"expiresAt":null}`)
	})
	c := open(t, dir, options)
	c.succeed("POST /indexes", `{"uid":"seeds"}`)
	c.succeed("POST /swap-indexes", `[{"indexes":["next","seeds"]}]`)
	c.succeed("DELETE /indexes/next", "")
	c.succeed("PUT /indexes/seeds/documents", `[{"sku":2,"price":2.10}]`)
	c.succeed("POST /indexes/seeds/documents/delete", `{"filter":"kind = vegetable"}`)
	c.eventually(func() bool { // a merge may remove a file while it is copied
		_ = os.RemoveAll(to)
		return os.CopyFS(to, os.DirFS(dir)) == nil
	})
}

func TestStoredDataFoldersOpenWhole(t *testing.T) {
	if *store != "" {
		writeStored(t, *store)
	}
	for _, stored := range []string{"testdata/format-1"} {
		dir := t.TempDir()
		if err := os.CopyFS(dir, os.DirFS(stored)); err != nil {
			t.Fatal(err)
		}
		c := open(t, dir, server.Options{MasterKey: storedMaster})
		c.succeed("POST /indexes/later/documents", `[{"id":1}]`) // so the log has been read to its end

		c.expect(c.send("GET /indexes", ""), "results.*.uid", `"later" "seeds"`, "results.*.primaryKey", `"id" "sku"`)
		c.expect(c.send("GET /indexes/seeds/documents", ""), "results.*.sku", "1 2", "results.*.price", "1.80 2.10", "results.0.cost", "1")
		c.expect(c.send("GET /indexes/seeds/settings", ""), "synonyms.pesto", `["basil"]`, "filterableAttributes", `["kind"]`, "pagination.maxTotalHits", "50")
		c.expect(c.send("GET /tasks?reverse=true", ""),
			"results.*.type", `"indexCreation" "settingsUpdate" "documentAdditionOrUpdate" "documentAdditionOrUpdate" "indexCreation" `+
				`"indexSwap" "indexDeletion" "documentAdditionOrUpdate" "documentDeletion" "documentAdditionOrUpdate"`,
			"results.3.error.code", `"missing_document_id"`, "results.8.details.deletedDocuments", "1")

		visitor := c
		key := c.send("GET /keys/"+storedKeyUID, "").at("key")
		visitor.key = key[1 : len(key)-1]
		c.expect(visitor.send("GET /indexes/seeds/search?q=seedz&sort=price:desc&facets=kind", ""), "hits.*.sku", "2 1", "facetDistribution.kind.herb", "2")
		c.expect(visitor.send("GET /indexes/seeds/search?q=pesto", ""), "hits.*.sku", "1")
		c.refused(visitor.send("GET /tasks", ""), 403, "invalid_api_key", "")
	}
}
