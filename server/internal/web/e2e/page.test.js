import assert from "node:assert/strict";
import { cp, mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { after, test } from "node:test";
import { assertAccessible, assertAccessibleAnywhere, becomes, holdAnswer, launch, phone, visit } from "./browser.js";
import { filmSettings, films, markedUp, markup } from "./documents.js";
import {
  load,
  masterKey,
  searchKey,
  serve,
  serveData,
  siteFolder,
  stopServers,
  temporaryFolder,
  underPrefix,
} from "./servers.js";

/** @import { Page } from "playwright-core" */

after(stopServers);
const browser = await launch();
after(() => browser.close());

const site = await serve("--in", siteFolder);
const { host, client } = await serveData();
await load(client, "films", films, filmSettings);
await load(client, "markup", markedUp, { filterableAttributes: ["tags"] });
await load(client, "unserved", [{ id: 1, title: "Kettles", text: "On kettles.", url: "kettles.html" }]);
const catalogue = `${host}?index=films`;

/** @param {Page} page */
const query = (page) => page.getByRole("searchbox", { name: "Search" });
/** @type {(page: Page, titles: string[]) => Promise<void>} */
const shows = (page, titles) => becomes(() => page.locator(".title").allTextContents(), titles);
/** @type {(page: Page, count: string) => Promise<void>} */
const counts = (page, count) => becomes(() => page.locator("#status strong").textContent(), count);

test("a misspelt query finds its section, also under a prefix, and the keyboard opens it", async () => {
  for (const root of [site, await underPrefix(site)]) {
    await visit(browser, root, async (page) => {
      await page.getByPlaceholder("Search 3 pages").waitFor();
      await page.keyboard.type("thermomter");
      await shows(page, ["Water temperature"]);
      await becomes(() => page.locator("mark").allTextContents(), ["thermometer"]);
      assert.equal(page.url(), `${root}?q=thermomter`);

      await page.locator("#results:not([aria-busy]) .suggestion").waitFor();
      await page.keyboard.press("ArrowDown");
      await page.keyboard.press("Enter");
      await becomes(() => query(page).inputValue(), "thermometer");
      await page.locator(".suggestion").waitFor({ state: "detached" });
      await page.keyboard.press("Escape");
      await page.keyboard.press("ArrowDown");
      await page.keyboard.press("Enter");
      await page.waitForURL(`${root}site/guide/brewing.html#temperature`);
    });
  }
});

test("it says when no hit has all of the words, and what each lacks", () =>
  visit(browser, `${catalogue}&q=ledger+marmalade+TV`, async (page) => {
    const lacks = async () => (await page.locator(".missing").allTextContents()).sort();
    await page.getByText("No result has all of your words.").waitFor();
    assert.deepEqual(await lacks(), ["Missing: ledger, TV", "Missing: marmalade, TV"]);
    await assertAccessibleAnywhere(page);

    // The one hit that has both words is on the first page.
    await page.goto(`${catalogue}&q=ferry+17&page=2`);
    await counts(page, "40 results");
    assert.equal(await page.locator(".caveat, .missing").count(), 0);
  }));

test("a record shows what a reader wants, and unfolds to show all", () =>
  visit(browser, `${catalogue}&q=ledgre`, async (page) => {
    await shows(page, ["The Lighthouse Ledger"]);
    const lines = (await page.locator(".card").innerText()).split(/\n+/);
    assert.deepEqual(lines, [
      "The Lighthouse Ledger",
      "1994",
      "Drama",
      "Mystery",
      films[0]?.extract,
      "LocationsOrkney",
    ]);
    await page.getByRole("button", { name: "The Lighthouse Ledger" }).click();
    await page.getByText("thumbnail_width").waitFor();
    assert.equal(await page.locator("main img").count(), 0);
  }));

test("with no query, a site lists its pages", () =>
  visit(browser, site, (page) => shows(page, ["Brewing", "Keeping", "The tea house"])));

test("pages keep their links in a folder that also holds records", async () => {
  const folder = await temporaryFolder();
  await cp(siteFolder, folder, { recursive: true });
  await writeFile(join(folder, "stock.csv"), "id,name,origin\nzz1,Oolong,Fujian\nzz2,Sencha,Shizuoka\n");
  await visit(browser, await serve("--in", folder), async (page) => {
    await page.getByRole("link", { name: "Brewing" }).waitFor();
    await page.getByRole("button", { name: "Oolong" }).click();
    await page.locator(".record").getByText("Fujian").waitFor();
  });
});

test("a page has its style sheet and images, also under a prefix", async () => {
  const folder = await temporaryFolder();
  await mkdir(join(folder, "assets"));
  for (const [name, text] of Object.entries({
    "index.html":
      '<!doctype html><link rel="stylesheet" href="/assets/a.css" crossorigin><h1>Tea</h1><img src="/b.svg">',
    "assets/a.css": "h1 { color: rgb(0, 90, 0) }",
    "b.svg": '<svg xmlns="http://www.w3.org/2000/svg" width="40" height="30"/>',
  })) {
    await writeFile(join(folder, name), text);
  }
  const server = await serve("--in", folder);
  for (const root of [server, await underPrefix(server)]) {
    await visit(browser, `${root}site/`, async (page) => {
      assert.equal(await page.evaluate("getComputedStyle(document.querySelector('h1')).color"), "rgb(0, 90, 0)");
      assert.equal(await page.evaluate("document.images[0].naturalWidth"), 40);
    });
  }
});

test("a table gets facets and orders with no setting up", async () => {
  const file = join(await temporaryFolder(), "teas.csv");
  const rows = Array.from({ length: 60 }, (_, i) => `Blend ${i},Garden ${i % 40},${i}.5`);
  await writeFile(file, ["name,garden,price", ...rows].join("\n"));
  await visit(browser, await serve("--in", file), async (page) => {
    await page.getByLabel("Garden 1 2", { exact: true }).check();
    await page.getByLabel("Sort by").selectOption("price:desc");
    await shows(page, ["Blend 41", "Blend 1"]);
  });
});

test("records of any shape get a title and facts", async () => {
  await load(client, "shapes", [
    { id: 1, height: 2, stock: 25000, place: { city: "Bergen" }, aliases: "Bjørgvin,Bergenas,Berga", code: "007" },
  ]);
  await visit(browser, `${host}?index=shapes`, async (page) => {
    const facts = () => page.locator(".facts div").allTextContents();
    await shows(page, ["Bergen"]);
    assert.deepEqual(await facts(), ["Stock25,000", "Code007"]);
    await query(page).fill("bjorgvin");
    await becomes(facts, ["AliasesBjørgvin", "Stock25,000", "Code007"]);
  });
});

test("the count is exact, and the pages stop where the server does", async () => {
  await load(client, "capped", films, { pagination: { maxTotalHits: 15 } });
  await visit(browser, `${host}?index=capped`, async (page) => {
    await counts(page, `${films.length} results`);
    assert.deepEqual(await page.locator(".pager a").allTextContents(), ["1", "2", "Next"]);
  });
});

test("pages that the server lacks are linked only if the site around it has them", () =>
  visit(browser, `${host}?index=unserved`, async (page) => {
    await page.getByRole("button", { name: "Kettles" }).waitFor();
    const root = await underPrefix(host);
    await page.goto(`${root}?index=unserved`);
    const href = await page.getByRole("link", { name: "Kettles" }).getAttribute("href");
    assert.equal(href, new URL("/kettles.html", root).href);
  }));

test("facets, ranges and order narrow a search, and the address keeps them", () =>
  visit(browser, catalogue, async (page) => {
    await page.getByLabel("Comedy 2").check();
    await counts(page, "2 results");
    assert.equal(await page.locator(":focus").getAttribute("value"), "Comedy");
    await page.getByLabel("Drama 1").check();
    await page.getByLabel("Sort by").selectOption("year:asc");
    await shows(page, ["The Lighthouse Ledger", "Lighthouse for Sale", "Marmalade Summer"]);
    await page.getByLabel("Year from").fill("2000");
    await page.keyboard.press("Enter");
    await shows(page, ["Lighthouse for Sale", "Marmalade Summer"]);

    await page.reload();
    await shows(page, ["Lighthouse for Sale", "Marmalade Summer"]);
    assert.equal(await page.getByLabel("Year from", { exact: true }).inputValue(), "2000");
    await page.goBack();
    await counts(page, "3 results");
    await page.getByRole("link", { name: "Remove Genres: Comedy" }).click();
    await shows(page, ["The Lighthouse Ledger"]);
    await page.getByRole("link", { name: "Clear filters" }).click();
    await page.getByRole("checkbox", { name: 'Say "cheese" \\ smile' }).check();
    await shows(page, ["Marmalade Summer"]);
  }));

test("a facet with many values can be searched", () =>
  visit(browser, catalogue, async (page) => {
    await page.getByLabel("Find in Locations").fill("sevi");
    await page.getByLabel("Seville 1").check();
    await shows(page, ["Marmalade Summer"]);
  }));

test("pages follow one another, and one past the end gives the last", () =>
  visit(browser, `${catalogue}&q=ferry&sort=year:asc&page=99`, async (page) => {
    const first = () => page.locator(".title").first().textContent();
    await becomes(first, "Night Ferry 31");
    await page.getByRole("link", { name: "Previous" }).click();
    await becomes(first, "Night Ferry 21");
    assert.equal(await page.locator("[aria-current=page]").textContent(), "3");
    await page.keyboard.press("/");
    await page.keyboard.type("night");
    await becomes(first, "Night Ferry 1");
    assert.equal(await query(page).inputValue(), "night");
    await page.goBack();
    await becomes(first, "Night Ferry 21");
  }));

test("a late answer does not replace a newer one", () =>
  visit(browser, site, async (page) => {
    const slow = await holdAnswer(page, "canister");
    await query(page).fill("canister");
    await slow.asked();
    await query(page).fill("minutes");
    await shows(page, ["Steeping time"]);
    await slow.release();
    assert.deepEqual(await page.locator(".title").allTextContents(), ["Steeping time"]);
  }));

test("a failure is told, and can be tried again", () =>
  visit(browser, site, async (page) => {
    await counts(page, "3 results");
    await page.route(/multi-search$/, (route) => route.abort(), { times: 1 });
    await query(page).fill("canister");
    await page.getByRole("alert").getByText("The search server did not answer.").waitFor();
    await assertAccessible(page);
    await page.getByRole("button", { name: "Try again" }).click();
    await shows(page, ["Tins and jars"]);
    await page.goto(`${host}?index=missing`);
    await page.getByRole("alert").getByText("missing").waitFor();
    await page.getByLabel("Index").selectOption("unserved");
    await shows(page, ["Kettles"]);
  }));

test("an empty server says what to do", async () =>
  visit(browser, (await serveData()).host, (page) => page.getByText("There are no indexes yet").waitFor()));

test("a search-only key is asked for, gets facets, and stays out of the address", async () => {
  const locked = await serveData("--master-key", masterKey);
  await load(locked.client, "films", films, filmSettings);
  const key = await searchKey(locked.client, "films");
  await visit(browser, locked.host, async (page) => {
    await page.getByLabel("API key").fill("wrong");
    await assertAccessible(page);
    await page.keyboard.press("Enter");
    await page.getByText("That key was not accepted").waitFor();
    await page.getByLabel("API key").fill(key);
    await page.getByRole("textbox", { name: "Index" }).fill("films");
    await page.keyboard.press("Enter");
    await page.getByLabel("Comedy 2").waitFor();
    await page.reload();
    await counts(page, `${films.length} results`);
    assert.equal(page.url(), `${locked.host}?index=films`);
  });
});

test("markup in documents, queries and filters stays text, and script links are not links", async () => {
  const escaping = await serveData("--escape-html");
  await load(escaping.client, "markup", markedUp, { filterableAttributes: ["tags"] });
  const search = new URLSearchParams({ index: "markup", q: `trapdor ${markup}`, "is.tags": markup });
  for (const root of [host, escaping.host]) {
    await visit(browser, `${root}?${search}`, async (page) => {
      await shows(
        page,
        markedUp.map(({ title }) => title),
      );
      for (const title of await page.locator(".title").all()) await title.click();
      assert.equal(await page.locator("main :is(canvas, img, script), .card [href]").count(), 0);
      assert.equal(await page.evaluate("globalThis.ran"), undefined);
    });
  }
});

test("axe-core finds no fault in hits, facets or an empty result", async () => {
  for (const url of [`${catalogue}&q=nigth&is.genres=Thriller`, `${site}?q=leavs`, `${site}?q=zzzzzz`]) {
    await visit(browser, url, async (page) => {
      await page.locator("#status strong").waitFor();
      await assertAccessibleAnywhere(page);
    });
  }
});

test("on a phone the facets are behind a button", () =>
  visit(browser, catalogue, async (page) => {
    await page.setViewportSize(phone);
    await counts(page, `${films.length} results`);
    assert(await page.getByLabel("Comedy 2").isHidden());
    await page.getByRole("button", { name: "Filters" }).click();
    await page.getByLabel("Comedy 2").check();
    await counts(page, "2 results");
    await page.emulateMedia({ colorScheme: "dark" });
    await assertAccessible(page);
  }));
