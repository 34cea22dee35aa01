import { el, fill, icon } from "../shared/dom.js";
import { fieldsOf, linkOf, summarize } from "../shared/hit.js";
import { hasMark, leadingToMark, marked, unmarked } from "../shared/marks.js";
import { missingWords } from "../shared/missing.js";
import { labelOf, numeral } from "./wording.js";

/** @import { Hit } from "../shared/client.js" */
/** @import { Field } from "../shared/hit.js" */
/** @import { Collection } from "./collection.js" */

const tagName = /^(genres?|tags?|categor(y|ies)|topics?|labels)$/i;
const mostFacts = 5;
const mostValues = 4;

/**
 * Shows one hit. Its title leads to its address or, if it has none, unfolds the whole record.
 * @param {Hit} hit
 * @param {Collection} collection
 * @param {boolean} showMissing
 */
export function card(hit, { base, isSite }, showMissing) {
  const { title, heading, year, snippet, rest } = summarize(hit);
  const url = linkOf(hit, base);
  const tags = rest.filter((field) => tagName.test(field.name));
  const facts = rest.filter((field) => !tags.includes(field) && (!(isSite && url) || hasMark(field.text)));
  const name = marked(heading || title);
  const record = el("dl", { class: "record", hidden: true });
  const opener = url ? el("a", { class: "title", href: url.href }, ...name) : unfolder(name, record, hit);
  return el(
    "li",
    { class: "card" },
    el(
      "div",
      { class: "head" },
      el("h2", { dir: "auto" }, opener),
      year && el("span", { class: "year" }, ...marked(year)),
      tags.length > 0 && el("ul", { class: "tags" }, ...tags.flatMap(tagItems)),
      !url && icon("down"),
    ),
    (heading || url) && trail(heading && title, url, base),
    snippet && el("p", { class: "snippet", dir: "auto" }, ...marked(leadingToMark(snippet, 110))),
    facts.length > 0 && el("dl", { class: "facts" }, ...chooseFacts(facts).map((field) => fact(field, hit))),
    showMissing && missingWords(hit),
    !url && record,
  );
}

/**
 * Says where a hit is: in which page, and at what address.
 * @param {string} page
 * @param {URL | undefined} url
 * @param {URL | undefined} base
 */
function trail(page, url, base) {
  const isOurs = url && base && url.href.startsWith(base.href);
  const path = url && (isOurs ? url.pathname.slice(base.pathname.length) : url.host + url.pathname);
  return el(
    "p",
    { class: "trail" },
    page && el("span", { dir: "auto" }, ...marked(page)),
    path && el("span", { class: "path" }, readablePath(path)),
  );
}

/** @param {string} path */
function readablePath(path) {
  try {
    return decodeURI(path);
  } catch {
    return path;
  }
}

/** @param {Field} field */
function tagItems({ values }) {
  return matchesAndFirst(values, mostValues, hasMark).map((value) => el("li", {}, ...marked(value)));
}

/**
 * Takes a number of items, in their order: first those that matched, then the earliest.
 * @template T
 * @param {T[]} items
 * @param {number} limit
 * @param {(item: T) => boolean} matched
 */
function matchesAndFirst(items, limit, matched) {
  const kept = new Set([...items.filter(matched), ...items.filter((item) => !matched(item))].slice(0, limit));
  return [...new Set(items)].filter((item) => kept.has(item));
}

/**
 * Words say more about a record than numbers do, and long runs of digits are codes.
 * @param {Field[]} fields
 */
function chooseFacts(fields) {
  const telling = fields.filter(({ text }) => hasMark(text) || !/^(\d{9,}X?|[\d.]+e\+\d+)$/.test(text));
  /** @param {Field} field */
  const isNumber = (field) => Number(Number.isFinite(Number(unmarked(field.text))));
  const wordsFirst = telling.sort((a, b) => isNumber(a) - isNumber(b));
  return matchesAndFirst(wordsFirst, mostFacts, (field) => hasMark(field.text));
}

/**
 * @param {Field} field
 * @param {Hit} hit
 */
function fact({ name, values }, hit) {
  const shown = matchesAndFirst(values, mostValues, hasMark);
  const more = new Set(values).size - shown.length;
  const given = hit[name];
  const text = shown.map((value) => leadingToMark(value, 60)).join(", ");
  const isQuantity = typeof given === "number" && Math.abs(given) <= Number.MAX_SAFE_INTEGER && text === unmarked(text);
  const content = isQuantity ? [numeral(given)] : marked(text);
  return el("div", {}, el("dt", {}, labelOf(name)), el("dd", {}, ...content, more > 0 && ` and ${more} more`));
}

/**
 * Makes a button that shows and hides every field of a hit: whole if it was retrieved, and otherwise as cropped.
 * @param {(Node | string)[]} name
 * @param {HTMLElement} record
 * @param {Hit} hit
 */
function unfolder(name, record, { _id, _formatted, _missing, ...fields }) {
  const button = el("button", { class: "title", type: "button", "aria-expanded": "false" }, ...name);
  button.addEventListener("click", () => {
    record.hidden = !record.hidden;
    button.setAttribute("aria-expanded", String(!record.hidden));
    fill(
      record,
      ...fieldsOf({ ..._formatted, ...fields }).flatMap((field) => recordRow(field, _formatted?.[field.name])),
    );
  });
  return button;
}

/**
 * @param {Field} field
 * @param {unknown} formatted The server's text for it, which has the digits that JavaScript drops from a long number.
 */
function recordRow({ name, text }, formatted) {
  const exact = typeof formatted === "string" && Number(unmarked(formatted)) === Number(text) ? formatted : text;
  return [el("dt", {}, name), el("dd", { dir: "auto" }, unmarked(exact))];
}
