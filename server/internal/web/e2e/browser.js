import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import axe from "axe-core";
import { chromium } from "playwright-core";

/** @import { BrowserContext, Page } from "playwright-core" */

const patienceMs = 20_000;
const desktop = { width: 1100, height: 700 };
export const phone = { width: 360, height: 700 };

/** Starts Chromium with an empty profile, which the tests of a file share. */
export function launch(deviceScaleFactor = 1) {
  assert(process.env.NEARWORD_CHROMIUM, "NEARWORD_CHROMIUM is not set: run these tests with `go test`");
  return chromium.launchPersistentContext("", {
    executablePath: process.env.NEARWORD_CHROMIUM,
    deviceScaleFactor,
    viewport: desktop,
    // Chromium will not start as root with its sandbox on.
    chromiumSandbox: process.getuid?.() !== 0,
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--no-first-run",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ],
  });
}

/**
 * Opens an address in a new tab and runs a test there. The test also fails if a script throws, a
 * Content-Security-Policy is broken, or anything is asked of a host other than loopback.
 * @param {BrowserContext} browser
 * @param {string} url
 * @param {(page: Page) => Promise<void>} test
 */
export async function visit(browser, url, test) {
  const page = await browser.newPage();
  page.setDefaultTimeout(patienceMs);
  /** @type {string[]} */
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.stack ?? error.message));
  page.on("console", (message) => /Content.Security|Trusted/.test(message.text()) && faults.push(message.text()));
  page.on("request", (request) => /^(http:\/\/127\.0\.0\.1:|data:)/.test(request.url()) || faults.push(request.url()));
  try {
    await page.goto(url);
    await test(page);
  } finally {
    await page.close();
    assert.deepEqual(faults, []);
  }
}

/**
 * Waits until something on a page comes to have a value.
 * @template T
 * @param {() => T | Promise<T>} read
 * @param {T} expected
 */
export async function becomes(read, expected) {
  for (const deadline = Date.now() + patienceMs; ; await sleep(20)) {
    try {
      return assert.deepEqual(await read(), expected);
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

/**
 * Fails on whatever axe-core finds, however slight.
 * @param {Page} page
 */
export async function assertAccessible(page) {
  if (!(await page.evaluate("globalThis.axe !== undefined"))) await page.evaluate(axe.source);
  /** @type {axe.AxeResults} */
  const { violations, passes } = await page.evaluate("axe.run({ resultTypes: ['violations'] })");
  const found = violations.flatMap(({ id, nodes }) =>
    nodes.map((node) => `${id}: ${node.html}: ${node.failureSummary}`),
  );
  assert.deepEqual(found, []);
  assert(passes.some(({ id }) => id === "color-contrast"));
}

/**
 * Checks a page in light colours, and then in dark ones at a phone's width, where it must not scroll sideways.
 * @param {Page} page
 */
export async function assertAccessibleAnywhere(page) {
  await assertAccessible(page);
  await page.emulateMedia({ colorScheme: "dark" });
  await page.setViewportSize(phone);
  await assertAccessible(page);
  assert(await page.evaluate("document.documentElement.scrollWidth <= document.documentElement.clientWidth"));
}

/**
 * Holds back the answer to one query: `asked` waits for it to be sent, and `release` lets the answer through.
 * @param {Page} page
 * @param {string} query
 */
export async function holdAnswer(page, query) {
  /** @param {import("playwright-core").Request} request */
  const isHeld = (request) => request.postData()?.includes(`"q":${JSON.stringify(query)}`) ?? false;
  /** @type {import("playwright-core").Route[]} */
  const held = [];
  await page.route(/search$/, (route) => (isHeld(route.request()) ? held.push(route) : route.fallback()));
  return {
    asked: () => becomes(() => held.length, 1),
    async release() {
      await held[0]?.continue();
      // No event tells that an answer was ignored, so it is given time to do harm.
      await held[0]?.request().response();
      await sleep(200);
    },
  };
}
