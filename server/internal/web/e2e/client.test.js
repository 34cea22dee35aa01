// Meilisearch's own JavaScript client, unchanged.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { Meilisearch, MeilisearchApiError } from "meilisearch";
import { filmSettings, films } from "./documents.js";
import { done, load, masterKey, searchKey, serveData, stopServers } from "./servers.js";

after(stopServers);
const { host, client } = await serveData("--master-key", masterKey);

/** @param {{ hits: Record<string, unknown>[] }} answer */
const ids = ({ hits }) => hits.map((hit) => hit.id);

/**
 * @param {Promise<unknown>} request
 * @param {number} status
 * @param {string} code
 */
const refused = (request, status, code) =>
  assert.rejects(request, (error) => {
    assert(error instanceof MeilisearchApiError);
    assert.deepEqual([error.response.status, error.cause?.code], [status, code]);
    return true;
  });

test("the life of an index", async (t) => {
  const index = client.index("films");

  await t.test("create", async () => {
    assert(await client.isHealthy());
    await done(client.createIndex("films", { primaryKey: "id" }));
    assert.equal((await client.getIndex("films")).primaryKey, "id");
    assert.equal((await client.createIndex("films").waitTask()).error?.code, "index_already_exists");
  });

  await t.test("configure", async () => {
    await done(index.updateSettings(filmSettings));
    await done(index.updateSynonyms({ jam: ["marmalade"] }));
    const { sortableAttributes, synonyms } = await index.getSettings();
    assert.deepEqual([sortableAttributes, synonyms], [["year"], { jam: ["marmalade"] }]);
  });

  await t.test("add", async () => {
    const { details } = await done(index.addDocuments(films));
    assert.deepEqual(details, { receivedDocuments: films.length, indexedDocuments: films.length });
    await done(index.addDocumentsFromString("id,title\n4,Harbour Lights\n", "text/csv"));
    assert.equal((await index.getStats()).numberOfDocuments, films.length + 1);
    assert.deepEqual(await index.getDocument(1), films[0]);
  });

  await t.test("search", async () => {
    const answer = await index.search("lihgthouse", {
      sort: ["year:desc"],
      facets: ["genres"],
      attributesToHighlight: ["title"],
    });
    assert.deepEqual(ids(answer), [2, 1]);
    assert.equal(answer.hits[0]?._formatted?.title, "<em>Lighthouse</em> for Sale");
    assert.deepEqual(answer.facetDistribution, { genres: { Comedy: 1, Drama: 1, Mystery: 1 } });
    assert.deepEqual(ids(await index.searchGet("lihgthouse", { filter: "year < 2000" })), [1]);
    const { results } = await client.multiSearch({ queries: [{ indexUid: "films", q: "jam" }] });
    assert.deepEqual(results.map(ids), [[3]]);
    const { facetHits } = await index.searchForFacetValues({ facetName: "genres", facetQuery: "com" });
    assert.deepEqual(facetHits, [{ value: "Comedy", count: 2 }]);
  });

  await t.test("update", async () => {
    await done(index.updateDocuments([{ id: 2, title: "Windmill for Sale" }]));
    assert.deepEqual(await index.getDocument(2), { ...films[1], title: "Windmill for Sale" });
    assert.deepEqual(ids(await index.search("lighthouse")), [1]);
  });

  await t.test("delete documents", async () => {
    await done(index.deleteDocument(1));
    await done(index.deleteDocuments([3, 4]));
    await done(index.deleteDocuments({ filter: "genres = Thriller" }));
    assert.deepEqual(ids({ hits: (await index.getDocuments()).results }), [2]);
    await refused(index.getDocument(1), 404, "document_not_found");
  });

  await t.test("swap", async () => {
    await load(client, "next", [{ id: 9, title: "Second Thoughts" }]);
    await done(client.swapIndexes([{ indexes: ["films", "next"], rename: false }]));
    assert.deepEqual(ids(await index.search("thougths")), [9]);
    assert.deepEqual(ids(await client.index("next").search("windmil")), [2]);
  });

  await t.test("delete", async () => {
    await done(client.deleteIndex("films"));
    await done(client.deleteIndex("next"));
    await refused(index.search(""), 404, "index_not_found");
    assert.equal((await client.getIndexes()).total, 0);
  });
});

test("a search key searches, and does nothing else", async () => {
  await load(client, "public", films);
  const visitor = new Meilisearch({ host, apiKey: await searchKey(client, "public") }).index("public");
  assert.deepEqual(ids(await visitor.search("marmelade")), [3]);
  await refused(visitor.deleteAllDocuments(), 403, "invalid_api_key");
  await refused(new Meilisearch({ host }).index("public").search(""), 401, "missing_authorization_header");
});
