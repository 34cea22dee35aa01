import { fill } from "../shared/dom.js";

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 */
function byId(id, type) {
  const element = document.getElementById(id);
  if (!(element instanceof type)) throw new Error(`page.html has no ${type.name} #${id}`);
  return element;
}

/** The parts of page.html that change. */
export const view = {
  form: byId("search", HTMLFormElement),
  query: byId("query", HTMLInputElement),
  clear: byId("clear", HTMLButtonElement),
  index: byId("index", HTMLSelectElement),
  sort: byId("sort", HTMLSelectElement),
  toggle: byId("toggle", HTMLButtonElement),
  status: byId("status", HTMLElement),
  facets: byId("facets", HTMLElement),
  results: byId("results", HTMLElement),
};

/**
 * If the focus was on something that goes, such as a link to the next page, it moves to the first hit.
 * @param {import("../shared/dom.js").Child[]} content
 */
export function replaceResults(...content) {
  const hadFocus = view.results.contains(document.activeElement);
  fill(view.results, ...content);
  view.results.removeAttribute("aria-busy");
  const first = view.results.querySelector(".title");
  if (hadFocus) (first instanceof HTMLElement ? first : view.query).focus({ preventScroll: true });
}
