// What the page shows when it has no hits to show.

import { el, icon } from "../shared/dom.js";

/** @import { Child } from "../shared/dom.js" */

/**
 * @param {Parameters<typeof icon>[0]} picture
 * @param {string} headline
 * @param {string} advice
 * @param {Child} [action]
 */
export function notice(picture, headline, advice, action) {
  return el("div", { class: "notice" }, icon(picture), el("h2", {}, headline), el("p", {}, advice), action);
}

/**
 * @param {Error} error
 * @param {() => void} retry
 */
export function failure(error, retry) {
  const button = el("button", { class: "button", type: "button" }, "Try again");
  button.addEventListener("click", retry);
  const element = notice("alert", "The search failed", error.message, button);
  element.setAttribute("role", "alert");
  return element;
}

/** @param {URL} root */
export function noIndexes(root) {
  const command = `curl ${new URL("indexes/books/documents", root)} \\\n  --json '[{"id": 1, "title": "The Tea Garden"}]'`;
  return notice(
    "page",
    "There are no indexes yet",
    "Add a document, then load this page again.",
    el("pre", {}, command),
  );
}

/**
 * Asks for a key, and for an index too, since a key that can only search cannot list them.
 * @param {boolean} refused A key was tried already.
 * @param {string} index
 * @param {(key: string, index: string) => void} submit
 */
export function keyForm(refused, index, submit) {
  const keyInput = el("input", { type: "password", required: true, autocomplete: "off", pattern: "[ -~]+" });
  const indexInput = el("input", { value: index, placeholder: "Needed with a search-only key", autocapitalize: "off" });
  const form = el(
    "form",
    {},
    el("label", {}, "API key", keyInput),
    el("label", {}, "Index", indexInput),
    el("button", { class: "button primary" }, "Continue"),
  );
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    submit(keyInput.value.trim(), indexInput.value.trim());
  });
  return refused
    ? notice("key", "That key was not accepted", "Check the key, and name an index that it may search.", form)
    : notice("key", "This server needs a key", "It is kept in this tab, until you close it.", form);
}
