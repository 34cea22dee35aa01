import { linkNames } from "../shared/hit.js";
import { marking } from "../shared/marks.js";

/** @import { Answer, Client } from "../shared/client.js" */
/** @import { Collection } from "./collection.js" */
/** @import { State } from "./state.js" */

const hitsPerPage = 10;

/** @param {string} text */
function quote(text) {
  return `"${text.replace(/["\\]/g, "\\$&")}"`;
}

/**
 * Returns a field's conditions. All must hold; of an inner list, one.
 * @param {State} state
 * @param {string} field
 */
function conditions(state, field) {
  const chosen = state.chosen(field).map((value) => `${quote(field)} = ${quote(value)}`);
  const [min, max] = [state.bound("min", field), state.bound("max", field)];
  return [
    ...(chosen.length > 0 ? [chosen] : []),
    ...(min === undefined ? [] : [`${quote(field)} >= ${min}`]),
    ...(max === undefined ? [] : [`${quote(field)} <= ${max}`]),
  ];
}

/**
 * Returns the filter of a search, without the conditions on one field if it is named.
 * @param {Collection} collection
 * @param {State} state
 * @param {string} [except]
 */
export function filterOf({ facets }, state, except) {
  return facets.flatMap(({ field }) => (field === except ? [] : conditions(state, field)));
}

/**
 * @param {Collection} collection
 * @param {State} state
 */
function sortOf({ sortable, browsingOrder }, { sort, query }) {
  if (sortable.some((field) => sort === `${field}:asc` || sort === `${field}:desc`)) return [sort];
  return query.trim() ? [] : browsingOrder;
}

/**
 * @param {Answer} answer
 * @param {Collection} collection
 */
export function pageCount({ estimatedTotalHits }, { reachable }) {
  return Math.ceil(Math.min(estimatedTotalHits, reachable) / hitsPerPage);
}

/**
 * Searches. A field that is filtered is counted in a search of its own, without that filter: otherwise ticking one
 * value would hide the others.
 * @param {Client} client
 * @param {Collection} collection
 * @param {State} state
 * @param {AbortSignal} signal
 * @returns {Promise<Answer>}
 */
export async function search(client, collection, state, signal) {
  const fields = collection.facets.map(({ field }) => field);
  const common = { indexUid: collection.index, q: state.query };
  const main = {
    ...common,
    ...marking(36),
    showMissingWords: true,
    offset: (state.page - 1) * hitsPerPage,
    limit: hitsPerPage,
    filter: filterOf(collection, state),
    facets: fields,
    sort: sortOf(collection, state),
    // A section can be very long, and is read on its own page.
    attributesToRetrieve: collection.isSite ? linkNames : ["*"],
  };
  const counts = fields
    .filter((field) => conditions(state, field).length > 0)
    .map((field) => ({ ...common, limit: 0, filter: filterOf(collection, state, field), facets: [field] }));

  /** @type {{ results: [Answer, ...Answer[]] }} */
  const { results } = await client.ask("multi-search", { queries: [main, ...counts] }, signal);
  return {
    ...results[0],
    facetDistribution: Object.assign({}, ...results.map((result) => result.facetDistribution)),
    facetStats: Object.assign({}, ...results.map((result) => result.facetStats)),
  };
}
