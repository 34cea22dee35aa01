// Search interfaces that were written for Meilisearch, unchanged.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { becomes, launch, visit } from "./browser.js";
import { filmSettings, films, markup } from "./documents.js";
import { hostSite, load, masterKey, searchKey, serveData, stopServers } from "./servers.js";

after(stopServers);
const browser = await launch();
after(() => browser.close());

test("InstantSearch finds a misspelt query, and narrows it by a facet", async () => {
  const { host, client } = await serveData("--master-key", masterKey);
  await load(client, "films", films, filmSettings);
  const site = await hostSite(`<div id="box"></div><div id="genres"></div><div id="hits"></div>
    <script src="/node_modules/instantsearch.js/dist/instantsearch.production.min.js"></script>
    <script type="importmap">{"imports": {"meilisearch": "/node_modules/meilisearch/dist/index.js"}}</script>
    <script type="module">
      import { instantMeiliSearch } from "/node_modules/@meilisearch/instant-meilisearch/dist/index.js";
      const { searchClient } = instantMeiliSearch("${host}", "${await searchKey(client, "films")}");
      const { searchBox, refinementList, hits } = instantsearch.widgets;
      const item = (hit, { components }) => components.Highlight({ hit, attribute: "title" });
      instantsearch({ indexName: "films", searchClient }).addWidgets([
        searchBox({ container: "#box" }),
        refinementList({ container: "#genres", attribute: "genres" }),
        hits({ container: "#hits", templates: { item } }),
      ]).start();
    </script>`);

  await visit(browser, site, async (page) => {
    const titles = async () => (await page.locator(".ais-Hits-item").allTextContents()).sort();
    await page.getByRole("searchbox").fill("lihgthouse");
    await becomes(titles, ["Lighthouse for Sale", "The Lighthouse Ledger"]);
    assert.deepEqual(await page.locator("#hits mark").allTextContents(), ["Lighthouse", "Lighthouse"]);
    await page.getByLabel("Comedy").click();
    await becomes(titles, ["Lighthouse for Sale"]);
  });
});

test("meilisearch-docsearch finds a misspelt query, and with --escape-html shows markup as text", async () => {
  const { host, client } = await serveData("--master-key", masterKey, "--escape-html");
  /** @type {(objectID: string, heading: string, content: string) => object} */
  const record = (objectID, heading, content) => ({
    objectID,
    hierarchy_lvl0: "Guide",
    hierarchy_lvl1: "Brewing",
    hierarchy_lvl2: heading,
    hierarchy_lvl3: null,
    content,
    url: `/brewing.html#${objectID}`,
    anchor: objectID,
  });
  const records = [record("heat", "Temperature", "Use a thermometer."), record("trap", `Trapdoor ${markup}`, markup)];
  await load(client, "docs", records, { distinctAttribute: "url" });
  const site = await hostSite(`<div id="search"></div>
    <script type="module">
      import { docsearch } from "/node_modules/meilisearch-docsearch/dist/index.bundled.esm.js";
      docsearch({ container: "#search", host: "${host}", apiKey: "${await searchKey(client, "docs")}", indexUid: "docs" });
    </script>`);

  await visit(browser, site, async (page) => {
    const hit = page.locator(".docsearch-modal-search-hits-item");
    await page.locator(".docsearch-btn").click();
    await page.locator(".docsearch-modal-search-input").fill("trapdor");
    await hit.getByText(`Trapdoor ${markup}`).waitFor();
    assert.equal(await page.locator("canvas, img").count(), 0);

    await page.locator(".docsearch-modal-search-input").fill("thermomter");
    await becomes(() => hit.locator("[class$=highlight]").allTextContents(), ["thermometer"]);
    await page.keyboard.press("Enter");
    await page.waitForURL(`${site}brewing.html#heat`);
  });
});
