// Takes the pictures in docs/images/, of the project's own docs.

import { fileURLToPath } from "node:url";
import { launch, visit } from "./browser.js";
import { hostSite, serve, stopServers } from "./servers.js";

/** @import { Page } from "playwright-core" */

const docs = fileURLToPath(new URL("../../../../docs/", import.meta.url));
const browser = await launch(1.5);
const server = await serve("--in", docs, "--include", "*.md");
const site = await hostSite(`<style>h1 { display: none }</style>
  <script src="${server}nearword.js" data-theme="dark" data-button="false" data-limit="3"></script>`);

/**
 * @param {Page} page
 * @param {string} query
 * @param {string} name
 */
async function shoot(page, query, name) {
  await page.keyboard.press("Control+k");
  await page.keyboard.insertText(query);
  await page.getByText("Did you mean").waitFor();
  await page.screenshot({ path: `${docs}images/${name}.png` });
}

await visit(browser, server, async (page) => {
  await page.setViewportSize({ width: 1100, height: 535 });
  await shoot(page, "speling corection", "search-page");
});
await visit(browser, site, async (page) => {
  await page.setViewportSize({ width: 760, height: 500 });
  await shoot(page, "bytte ordr mark", "search-box");
});
await browser.close();
await stopServers();
