import { el, icon } from "../shared/dom.js";
import { noFullMatchText } from "../shared/missing.js";
import { card } from "./card.js";
import { notice } from "./notices.js";
import { pageCount } from "./request.js";
import { labelOf, numeral } from "./wording.js";

/** @import { Answer } from "../shared/client.js" */
/** @import { Collection } from "./collection.js" */
/** @import { State } from "./state.js" */

// Whatever leads to another search is a plain link to its address. The page follows those without loading again.

/**
 * Shows an answer.
 * @param {Answer} answer
 * @param {Collection} collection
 * @param {State} state
 */
export function results(answer, collection, state) {
  const { hits, suggestion, noFullMatch = false } = answer;
  const pages = pageCount(answer, collection);
  const filters = activeFilters(collection, state);
  const clear = el("a", { href: state.withoutFilters().href, "data-search": true, class: "link" }, "Clear filters");
  return [
    filters.length > 0 && el("div", { class: "active" }, ...filters, clear),
    suggestion && didYouMean(suggestion, state),
    noFullMatch && el("p", { class: "caveat" }, noFullMatchText),
    hits.length > 0
      ? el("ol", { class: "cards" }, ...hits.map((hit) => card(hit, collection, noFullMatch)))
      : nothingFound(state, filters.length > 0),
    pages > 1 && pager(state, pages),
  ];
}

/**
 * @param {string} suggestion
 * @param {State} state
 */
function didYouMean(suggestion, state) {
  const link = el("a", { href: state.with("q", suggestion).href, "data-search": true, class: "link" }, suggestion);
  return el("p", { class: "suggestion" }, "Did you mean ", link, "?");
}

/**
 * @param {State} state
 * @param {boolean} filtered
 */
function nothingFound({ query }, filtered) {
  if (!query.trim() && !filtered)
    return notice("page", "This index is empty", "Add documents, then load this page again.");
  const advice = filtered ? "Try taking off a filter." : "Close spellings were tried too. Try other words.";
  return notice("search", query.trim() ? `No results for “${query}”` : "No results", advice);
}

/**
 * Makes a link for each filter in force, which takes it off.
 * @param {Collection} collection
 * @param {State} state
 */
function activeFilters({ facets }, state) {
  /** @type {(text: string, next: State) => HTMLElement} */
  const chip = (text, next) =>
    el(
      "a",
      { class: "chip", href: next.href, "data-search": true, "aria-label": `Remove ${text}` },
      text,
      icon("close"),
    );
  return facets.flatMap(({ field }) => {
    const chips = state
      .chosen(field)
      .map((value) => chip(`${labelOf(field)}: ${value}`, state.withToggled(field, value)));
    const range = rangeText(state.bound("min", field), state.bound("max", field));
    return range
      ? [...chips, chip(`${labelOf(field)}: ${range}`, state.with(`min.${field}`).with(`max.${field}`))]
      : chips;
  });
}

/**
 * @param {number | undefined} min
 * @param {number | undefined} max
 */
function rangeText(min, max) {
  if (min === undefined) return max === undefined ? "" : `up to ${numeral(max)}`;
  return max === undefined ? `from ${numeral(min)}` : `${numeral(min)} to ${numeral(max)}`;
}

/**
 * Links to the first and last pages, and to those around this one.
 * @param {State} state
 * @param {number} last
 */
function pager(state, last) {
  const { page } = state;
  /** @type {(to: number, text: string, attributes: Record<string, string | false>) => HTMLElement} */
  const link = (to, text, attributes) =>
    el("a", { href: state.with("page", to > 1 ? String(to) : "").href, "data-search": true, ...attributes }, text);
  const middle = Math.max(2, Math.min(page, last - 1));
  const shown = [...new Set([1, middle - 1, middle, middle + 1, last])].filter((number) => number <= last);
  const numbers = shown.flatMap((number, i) => [
    number > (shown[i - 1] ?? 0) + 1 && el("span", { "aria-hidden": "true" }, "…"),
    link(number, String(number), { "aria-label": `Page ${number}`, "aria-current": number === page && "page" }),
  ]);
  return el(
    "nav",
    { class: "pager", "aria-label": "Pages" },
    page > 1 && link(page - 1, "Previous", { rel: "prev" }),
    ...numbers,
    page < last && link(page + 1, "Next", { rel: "next" }),
  );
}
