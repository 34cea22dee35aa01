// The servers that the tests talk to. All listen on loopback, and end with the test file that started them.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, readFile, rm } from "node:fs/promises";
import { createServer, request } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { Meilisearch } from "meilisearch";

export const masterKey = "a-master-key-for-the-tests";
export const siteFolder = fileURLToPath(new URL("site", import.meta.url));

/** @type {(() => unknown)[]} */
const stops = [];

/** Stops every server, the newest first. */
export async function stopServers() {
  for (const stop of stops.splice(0).reverse()) await stop();
}

/**
 * Runs `nearword serve` and returns its address, which ends in a slash.
 * @param {string[]} flags
 */
export async function serve(...flags) {
  const command = process.env.NEARWORD_BINARY;
  assert(command, "NEARWORD_BINARY is not set: run these tests with `go test`");
  const env = { ...process.env, NEARWORD_MASTER_KEY: undefined };
  const child = spawn(command, ["serve", "--addr", "127.0.0.1:0", ...flags], {
    env,
    stdio: ["ignore", "ignore", "pipe"],
  });
  const exited = once(child, "exit");
  stops.push(() => child.kill() && exited);
  process.once("exit", () => child.kill());
  let log = "";
  for await (const line of createInterface(child.stderr)) {
    log += `${line}\n`;
    const [address] = line.match(/http:\/\/127\.0\.0\.1:\d+/) ?? [];
    if (address) {
      child.stderr.resume();
      return `${address}/`;
    }
  }
  throw new Error(`nearword serve gave no address:\n${log}`);
}

export async function temporaryFolder() {
  const folder = await mkdtemp(join(tmpdir(), "nearword-"));
  stops.push(() => rm(folder, { recursive: true }));
  return folder;
}

/**
 * Serves an empty data folder, and returns a client that may do anything there.
 * @param {string[]} flags
 */
export async function serveData(...flags) {
  const host = await serve("--data", await temporaryFolder(), ...flags);
  const apiKey = flags.includes(masterKey) ? masterKey : undefined;
  return { host, client: new Meilisearch({ host, apiKey, defaultWaitOptions: { timeout: 30_000, interval: 10 } }) };
}

/**
 * Waits for a task, which must succeed.
 * @param {import("meilisearch").EnqueuedTaskPromise} enqueued
 */
export async function done(enqueued) {
  const task = await enqueued.waitTask();
  assert.equal(task.status, "succeeded", task.error?.message ?? "");
  return task;
}

/**
 * @param {Meilisearch} client
 * @param {string} uid
 * @param {object[]} documents
 * @param {import("meilisearch").Settings} [settings]
 */
export async function load(client, uid, documents, settings = {}) {
  await done(client.index(uid).updateSettings(settings));
  await done(client.index(uid).addDocuments(documents));
}

/**
 * Makes a key that can only search one index.
 * @param {Meilisearch} client
 * @param {string} uid
 */
export async function searchKey(client, uid) {
  return (await client.createKey({ actions: ["search"], indexes: [uid], expiresAt: null })).key;
}

/** @param {import("node:http").RequestListener} listener */
async function listen(listener) {
  const server = createServer(listener).listen(0, "127.0.0.1");
  stops.push(() => server.close().closeAllConnections());
  await once(server, "listening");
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  return `http://127.0.0.1:${port}/`;
}

/**
 * Stands for someone's site, on an origin of its own. Every path gives the same page, but for /node_modules/.
 * @param {string} body
 * @param {Record<string, string>} [headers]
 */
export function hostSite(body, headers = {}) {
  const page = `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
    <title>A site</title><body><main><h1>A site</h1>${body}</main></body></html>`;
  return listen(async ({ url = "" }, response) => {
    const { pathname } = new URL(url, "http://site");
    if (pathname.startsWith("/node_modules/")) {
      const script = await readFile(new URL(`..${pathname}`, import.meta.url));
      response.writeHead(200, { "Content-Type": "text/javascript" }).end(script);
    } else {
      response.writeHead(200, { "Content-Type": "text/html", ...headers }).end(page);
    }
  });
}

/**
 * Puts a server under a prefix, as a site's reverse proxy does, and returns its new address.
 * Any other path gives an empty page.
 * @param {string} server
 */
export async function underPrefix(server) {
  const prefix = "tools/search/";
  const proxy = await listen((incoming, response) => {
    const { url = "", method, headers } = incoming;
    if (!url.startsWith(`/${prefix}`)) return response.end();
    const outgoing = request(server + url.slice(prefix.length + 1), { method, headers }, (answer) =>
      answer.pipe(response.writeHead(answer.statusCode ?? 502, answer.headers)),
    );
    return incoming.pipe(outgoing.on("error", () => response.destroy()));
  });
  return proxy + prefix;
}
