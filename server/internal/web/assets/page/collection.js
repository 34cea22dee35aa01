// What an index holds is learnt once, before the first search, so that the page needs no setting up.

import { indexPath, RequestError } from "../shared/client.js";
import { isPlumbing, linkOf } from "../shared/hit.js";

/** @import { Answer, Client, Hit } from "../shared/client.js" */

/**
 * @typedef {object} Facet
 * @property {string} field
 * @property {string[]} values Those that the server gave for the whole index.
 * @property {{ min: number, max: number } | undefined} range Set if it is filtered by a range, not by ticking values.
 *
 * @typedef {object} Collection
 * @property {string} index
 * @property {number} size
 * @property {number} reachable How many hits of a search the server will give.
 * @property {boolean} isSite Its documents are sections of pages that can be opened.
 * @property {URL | undefined} base What relative links are relative to, if they lead anywhere.
 * @property {Facet[]} facets
 * @property {string[]} sortable
 * @property {string[]} browsingOrder The sort of a search that has neither words nor a sort of its own.
 *
 * @typedef {object} IndexSettings
 * @property {unknown[]} [filterableAttributes]
 * @property {string[]} [sortableAttributes]
 * @property {{ maxTotalHits: number }} [pagination]
 */

/** The default of maxTotalHits, for a key that may not read the settings. */
const usuallyReachable = 1000;

/** Puts documents that have an address first, and shows each page by its opening section. An index may refuse it. */
const byAddress = ["url:asc"];

/** Numbers with more different values than this get a range. */
const mostNumbersToTick = 8;

/**
 * Lists the indexes, or returns undefined if the key may not.
 * @param {Client} client
 */
export async function listIndexes(client) {
  /** @type {{ results: { uid: string }[] } | undefined} */
  const list = await client.ask("indexes?limit=1000").catch(ignoreForbidden);
  return list?.results.map((index) => index.uid);
}

/**
 * @param {Client} client
 * @param {string} index
 * @returns {Promise<Collection>}
 */
export async function survey(client, index) {
  /** @type {IndexSettings | undefined} */
  const settings = await client.ask(indexPath(index, "settings")).catch(ignoreForbidden);
  const named = settings?.filterableAttributes?.filter((field) => typeof field === "string");
  const facets = named && named.length === settings?.filterableAttributes?.length ? named : ["*"];
  /** @type {Answer} */
  const everything = await client.ask(indexPath(index, "search"), { facets, limit: 1 });
  const inOrder = await firstByAddress(client, index).catch(() => undefined);
  const [sample = {}] = (inOrder ?? everything).hits;
  const base = await findBase(client, sample);
  const isSite = linkOf(sample, base) !== undefined && "title" in sample && ("text" in sample || "heading" in sample);
  return {
    index,
    size: everything.estimatedTotalHits,
    reachable: settings?.pagination?.maxTotalHits ?? usuallyReachable,
    isSite,
    base,
    facets: usefulFacets(everything),
    sortable: settings?.sortableAttributes?.filter((field) => !isPlumbing(field)) ?? [],
    browsingOrder: isSite && inOrder ? byAddress : [],
  };
}

/**
 * @param {Client} client
 * @param {string} index
 * @returns {Promise<Answer | undefined>}
 */
async function firstByAddress(client, index) {
  /** @type {{ fieldDistribution: Record<string, number> }} */
  const { fieldDistribution } = await client.ask(indexPath(index, "stats"));
  return fieldDistribution.url ? client.ask(indexPath(index, "search"), { sort: byAddress, limit: 1 }) : undefined;
}

/** @param {unknown} error */
function ignoreForbidden(error) {
  if (error instanceof RequestError && error.status === 403) return undefined;
  throw error;
}

/**
 * Finds the pages by trying one link. The server has them if it was given their folder; behind a site's own web
 * server they are at that site's root.
 * @param {Client} client
 * @param {Hit} sample
 */
async function findBase(client, sample) {
  for (const base of [new URL("site/", client.root), new URL("/", client.root)]) {
    const link = linkOf(sample, base);
    if (link?.origin !== base.origin) break;
    const response = await fetch(link, { method: "HEAD" }).catch(() => undefined);
    if (response?.ok) return base;
  }
  return undefined;
}

/**
 * Keeps the fields whose values divide the documents into groups, with the shortest lists first and ranges last.
 * @param {Answer} everything
 * @returns {Facet[]}
 */
function usefulFacets({ facetDistribution = {}, facetStats = {} }) {
  const facets = Object.entries(facetDistribution).flatMap(([field, counts]) => {
    const values = Object.keys(counts);
    const range = values.length > mostNumbersToTick && values.every(isNumeric) ? facetStats[field] : undefined;
    return values.length > 1 && !isPlumbing(field) ? { field, values, range } : [];
  });
  /** @param {Facet} facet */
  const rank = ({ range, values }) => (values.length > 60 ? 2 : 0) + (range ? 1 : 0);
  return facets.sort((a, b) => rank(a) - rank(b));
}

/** @param {string} value */
function isNumeric(value) {
  return Number.isFinite(Number(value));
}
