// Documents have no schema, so what to show of one is judged from its fields' names and values.

import { hasMark, unmarked } from "./marks.js";

/** @import { Hit } from "./client.js" */

/**
 * @typedef {object} Field
 * @property {string} name The path, such as "author.name".
 * @property {string[]} values One, or an array's items.
 * @property {string} text The values joined.
 *
 * @typedef {object} Summary All its text is marked.
 * @property {string} title
 * @property {string} heading Empty unless the hit is a section under the title.
 * @property {string} year
 * @property {string} snippet
 * @property {Field[]} rest The other fields that are worth a reader's eye.
 */

const titleNames = [/^title$/i, /^(name|headline|subject|question|label|word)$/i, /^hierarchy_lvl/, /(title|name)$/i];
const proseName = /^(text|content|body|description|extract|summary|overview|abstract|plot|answer|definition)$/i;
const yearName = /(^|[\W_])year$|[a-z]Year$|^Year$/;
const plumbingWord = /(^|[\W_])(id|uid|uuid|docno|url|href|slug|anchor|width|height|hierarchy|site)([\W_]|$)/i;

/** The fields that can hold a hit's address, the likeliest first. */
export const linkNames = ["url", "URL", "permalink", "link", "href"];

/**
 * Lists the fields of a document that have a value.
 * @param {unknown} object
 * @returns {Field[]}
 */
export function fieldsOf(object) {
  /** @type {Map<string, string[]>} */
  const found = new Map();
  /** @type {(value: unknown, name: string) => void} */
  const visit = (value, name) => {
    if (Array.isArray(value)) {
      for (const item of value) visit(item, name);
    } else if (typeof value === "object") {
      for (const [key, inner] of Object.entries(value ?? {})) visit(inner, name ? `${name}.${key}` : key);
    } else if (value !== undefined && value !== "") {
      if (!found.has(name)) found.set(name, []);
      found.get(name)?.push(String(value));
    }
  };
  visit(object, "");
  return [...found].map(([name, values]) => ({ name, values, text: values.join(", ") }));
}

/**
 * Reports whether a field is for programs, as ids and the sizes of images are.
 * @param {string} name
 */
export function isPlumbing(name) {
  return name.startsWith("_") || plumbingWord.test(name) || /[a-z](Id|ID|Url|URL)$|^\w{6,}id$/.test(name);
}

/** @param {Field} field */
function isProse({ name, values }) {
  return proseName.test(name) || values.some((value) => value.length > 120);
}

/** @param {Field} field */
function isAddress({ text }) {
  return /^(https?:\/\/|data:)\S+$/.test(unmarked(text));
}

/**
 * Of a list of words packed into one string, "a,b,c", only the items that matched are worth showing.
 * @param {Field} field
 * @returns {Field[]}
 */
function unpack(field) {
  const items = field.text.split(",");
  const isPacked = items.length > 2 && !/,\s/.test(field.text) && /\p{L}/u.test(field.text);
  if (!isPacked || proseName.test(field.name)) return [field];
  const values = items.filter(hasMark);
  return values.length > 0 ? [{ name: field.name, values, text: values.join(", ") }] : [];
}

/**
 * Chooses what to show of a hit.
 * @param {Hit} hit
 * @returns {Summary}
 */
export function summarize(hit) {
  const all = fieldsOf(hit._formatted);
  const readable = all.filter((field) => !isPlumbing(field.name) && !isAddress(field)).flatMap(unpack);
  const title =
    titleNames.flatMap((name) => all.filter((field) => name.test(field.name)))[0] ??
    readable.find((field) => !isProse(field) && /\p{L}/u.test(field.text));
  const heading = all.findLast((field) => /^(heading|hierarchy_lvl\d)$/.test(field.name));
  const year = readable.find((field) => yearName.test(field.name) && Number.isInteger(Number(unmarked(field.text))));
  const others = readable.filter((field) => ![title, heading, year].includes(field));
  const snippet = bestProse(others);
  const titleText = title?.text ?? hit._id ?? "Untitled";
  /** @param {Field} field */
  const addsToTitle = (field) => unmarked(field.text) !== unmarked(titleText);
  return {
    title: titleText,
    heading: heading && addsToTitle(heading) ? heading.text : "",
    year: year?.text.replace(/\.0+/, "") ?? "",
    snippet: snippet?.values.find(hasMark) ?? snippet?.values[0] ?? "",
    rest: others.filter((field) => field !== snippet && addsToTitle(field) && (!isProse(field) || hasMark(field.text))),
  };
}

/**
 * Prefers text that matched, and then a field whose name says that it is the body.
 * @param {Field[]} fields
 */
function bestProse(fields) {
  const prose = fields.filter(isProse);
  const ordered = [...prose.filter((field) => proseName.test(field.name)), ...prose];
  return ordered.find((field) => hasMark(field.text)) ?? ordered[0];
}

/**
 * Returns where a hit leads, if that is an http or https address.
 * Only "url" may be relative to the base: in the other fields a bare word is seldom a path.
 * @param {Hit} hit
 * @param {URL} [base]
 */
export function linkOf(hit, base) {
  for (const name of linkNames) {
    const value = hit[name];
    if (typeof value !== "string" || !value) continue;
    const against = name === "url" || value.startsWith("/") ? base : undefined;
    const url = URL.canParse(value, against) ? new URL(value, against) : undefined;
    if (url?.protocol === "https:" || url?.protocol === "http:") return url;
  }
  return undefined;
}
