// What the page and the box say when no hit has all of the query's words.

import { el } from "./dom.js";

/** @import { Hit } from "./client.js" */

export const noFullMatchText = "No result has all of your words.";

/**
 * Lists the words that a hit lacks.
 * @param {Hit} hit
 */
export function missingWords({ _missing = [] }) {
  const words = _missing.flatMap((word, i) => [i > 0 && ", ", el("s", { dir: "auto" }, word)]);
  return el("span", { class: "missing" }, "Missing: ", ...words);
}
