import assert from "node:assert/strict";
import { after, test } from "node:test";
import { assertAccessible, assertAccessibleAnywhere, becomes, holdAnswer, launch, visit } from "./browser.js";
import { filmSettings, films, markedUp, markup } from "./documents.js";
import { hostSite, load, masterKey, searchKey, serve, serveData, siteFolder, stopServers } from "./servers.js";

/** @import { Page } from "playwright-core" */

after(stopServers);
const browser = await launch();
after(() => browser.close());

const server = await serve("--in", siteFolder);
const locked = await serveData("--master-key", masterKey);
await load(locked.client, "films", films, filmSettings);
await load(locked.client, "markup", markedUp);

/** @type {(attributes?: string, host?: string) => string} */
const tag = (attributes = "", host = server) => `<script src="${host}nearword.js" ${attributes} defer></script>`;
/** @type {(uid: string, attributes?: string) => Promise<string>} */
const lockedTag = async (uid, attributes = "") =>
  tag(`data-index="${uid}" data-key="${await searchKey(locked.client, uid)}" ${attributes}`, locked.host);
const site = await hostSite(`<input aria-label="Comment">${tag()}`);

/** @type {(page: Page, names: string[]) => Promise<void>} */
const shows = (page, names) => becomes(() => page.getByRole("option").locator("strong").allTextContents(), names);
/** @type {(page: Page, text: string) => Promise<void>} */
const search = async (page, text) => {
  await page.keyboard.press("Control+k");
  await page.getByRole("combobox").fill(text);
};
/** @type {(page: Page, selector: string, property: string) => Promise<string>} */
const style = (page, selector, property) =>
  page.locator(selector).evaluate((element, name) => getComputedStyle(element).getPropertyValue(name), property);

test("a misspelt query finds its section, under a strict policy and from any page of the site", async () => {
  const policy = `default-src 'none'; script-src ${server}; connect-src ${server}; require-trusted-types-for 'script'`;
  const strict = await hostSite(tag(), { "Content-Security-Policy": policy });
  await visit(browser, `${strict}blog/2020/post.html`, async (page) => {
    await page.keyboard.press("/");
    await page.keyboard.type("thermomter");
    await shows(page, ["Water temperature"]);
    await becomes(() => page.locator("mark").allTextContents(), ["thermometer"]);
    await page.getByRole("button", { name: "thermometer" }).click();
    assert.equal(await page.getByRole("combobox").inputValue(), "thermometer");
    await page.keyboard.press("Enter");
    await page.waitForURL(`${strict}guide/brewing.html#temperature`);
  });
});

test("it says when no hit has all of the words, and what each lacks", () =>
  visit(browser, site, async (page) => {
    const caveat = page.getByText("No result has all of your words.");
    await search(page, "TV thermometer");
    await caveat.waitFor();
    assert.deepEqual(await page.locator(".missing").allTextContents(), ["Missing: TV"]);
    await assertAccessible(page);
    await page.getByRole("combobox").fill("water thermometer");
    await caveat.waitFor({ state: "detached" });
    assert.equal(await page.locator(".missing").count(), 0);
  }));

test("it opens and closes, and gives the focus back", () =>
  visit(browser, site, async (page) => {
    const isOpen = () => page.getByRole("dialog").isVisible();
    await page.getByLabel("Comment").press("/");
    assert.deepEqual([await isOpen(), await page.getByLabel("Comment").inputValue()], [false, "/"]);
    await page.keyboard.press("Control+k");
    assert(await isOpen());
    await page.keyboard.press("Escape");
    await becomes(isOpen, false);
    assert.equal(await page.locator(":focus").getAttribute("aria-label"), "Comment");
    await page.getByRole("button", { name: "Search" }).click();
    assert(await isOpen());
    await page.mouse.click(5, 5);
    await becomes(isOpen, false);
  }));

test("the arrow keys move through the hits as a combobox's do, unheard by the site", () =>
  visit(browser, site, async (page) => {
    const input = page.getByRole("combobox");
    await page.evaluate("addEventListener('keydown', (event) => { globalThis.heard = event.key })");
    await search(page, "tea");
    await becomes(() => page.getByRole("option").count(), 3);
    assert.equal(await input.getAttribute("aria-expanded"), "true");
    for (const [key, id] of /** @type {const} */ ([
      ["ArrowDown", "hit-1"],
      ["ArrowUp", "hit-0"],
      ["ArrowUp", "hit-2"],
      ["ArrowDown", "hit-0"],
    ])) {
      await page.keyboard.press(key);
      assert.equal(await input.getAttribute("aria-activedescendant"), id);
      assert.equal(await page.getByRole("option", { selected: true }).getAttribute("id"), id);
    }
    assert.equal(await page.evaluate("globalThis.heard"), "Control");
    await input.fill("zzzzzz");
    await page.getByText("No results for “zzzzzz”").waitFor();
    assert.equal(await input.getAttribute("aria-expanded"), "false");
    assert.equal(await input.getAttribute("aria-activedescendant"), null);
  }));

test("a late answer does not replace a newer one", () =>
  visit(browser, site, async (page) => {
    const slow = await holdAnswer(page, "canister");
    await search(page, "canister");
    await slow.asked();
    await search(page, "minutes");
    await shows(page, ["Steeping time"]);
    await slow.release();
    assert.deepEqual(await page.getByRole("option").locator("strong").allTextContents(), ["Steeping time"]);
  }));

test("Enter waits for the answer to what was typed", () =>
  visit(browser, site, async (page) => {
    await search(page, "minutes");
    await shows(page, ["Steeping time"]);
    const slow = await holdAnswer(page, "canister");
    await search(page, "canister");
    await slow.asked();
    await page.keyboard.press("Enter");
    await slow.release();
    await page.waitForURL(`${site}guide/keeping.html#tins`);
  }));

test("the site's styles and the box's stay apart, but for the theme", async () => {
  const styled = await hostSite(`<nearword-button></nearword-button><kbd id="own">x</kbd>${tag()}
    <style>
      * { color: red !important; letter-spacing: 9px !important }
      input { display: none }
      :root { color-scheme: dark; --nearword-accent: rgb(1, 2, 3) }
      nearword-button::part(button) { height: 50px }
    </style>`);
  await visit(browser, styled, async (page) => {
    assert.equal(await style(page, ".opener", "height"), "50px");
    assert.equal(await style(page, "#own", "border-top-width"), "0px");
    await search(page, "canister");
    assert.equal(await style(page, "[role=option] strong", "color"), "rgb(1, 2, 3)");
    assert.equal(await style(page, "[role=option] strong", "letter-spacing"), "normal");
    assert.equal(await style(page, "dialog", "color"), "rgb(230, 234, 236)");
  });
});

test("a site can bring its own button, base and router", async () => {
  const own =
    await hostSite(`<button data-nearword-open><b>Find</b></button>${tag('data-base="/v2" data-hotkeys="false"')}
    <script>
      document.addEventListener("nearword-select", (event) => {
        event.preventDefault();
        globalThis.chosen = event.detail;
      });
    </script>`);
  await visit(browser, own, async (page) => {
    await page.keyboard.press("/");
    assert.equal(await page.locator("nearword-button, dialog").count(), 0);
    await page.getByText("Find").click();
    await page.getByRole("combobox").fill("canister");
    await page.getByRole("option").click();
    const id = "guide/keeping.html#tins";
    assert.deepEqual(await page.evaluate("globalThis.chosen"), { id, url: `${own}v2/${id}` });
    assert.equal(page.url(), own);
  });
});

test("it takes an index, a key and a filter, and tells of a refusal", async () => {
  await visit(browser, await hostSite(await lockedTag("films", 'data-filter="year > 2000"')), async (page) => {
    await search(page, "lihgthouse");
    await shows(page, ["Lighthouse for Sale"]);
  });
  await visit(browser, await hostSite(tag('data-index="films" data-key="wrong"', locked.host)), async (page) => {
    await search(page, "lighthouse");
    await page.getByText("Search is not available").waitFor();
  });
});

test("markup in documents and queries stays text, and script links are not links", async () =>
  visit(browser, await hostSite(await lockedTag("markup")), async (page) => {
    await search(page, "<hr>");
    await page.getByText("No results for “<hr>”").waitFor();
    await search(page, `trapdor ${markup}`);
    const titles = markedUp.map(({ title }) => title);
    await shows(page, titles);
    assert.equal(await page.getByRole("dialog").locator("canvas, img, script, [href]").count(), 0);
    await page.keyboard.press("Enter");
    assert.equal(await page.evaluate("globalThis.ran"), undefined);
  }));

test("axe-core finds no fault in the button, the empty box or its hits", async () =>
  visit(browser, await hostSite(tag('data-theme="auto"')), async (page) => {
    await assertAccessible(page);
    await page.getByRole("button", { name: "Search" }).click();
    await assertAccessible(page);
    await search(page, "leavs");
    await page.getByRole("option").first().waitFor();
    await assertAccessibleAnywhere(page);
    assert.equal(await style(page, "dialog", "color"), "rgb(230, 234, 236)");
  }));
