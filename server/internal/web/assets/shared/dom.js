// Everything on screen is built here from nodes. No string is ever parsed as HTML.

/** @typedef {Node | string | false | undefined} Child */

/**
 * Makes an element. An attribute or child that is false or undefined is left out.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number | boolean | undefined>} [attributes]
 * @param {Child[]} children
 */
export function el(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== false && value !== undefined) element.setAttribute(name, value === true ? "" : String(value));
  }
  fill(element, ...children);
  return element;
}

/**
 * Replaces what an element holds.
 * @param {ParentNode} parent
 * @param {Child[]} children
 */
export function fill(parent, ...children) {
  parent.replaceChildren(...children.flatMap((child) => child || []));
}

const iconPaths = {
  search: "M18 11a7 7 0 1 1-14 0 7 7 0 0 1 14 0m-2 5 4.5 4.5",
  down: "m7 10 5 5 5-5",
  close: "m6 6 12 12M18 6 6 18",
  alert: "M21 12a9 9 0 1 1-18 0 9 9 0 0 1 18 0m-9-4.5v5m0 3.7v.1",
  key: "M12 15a4.5 4.5 0 1 1-9 0 4.5 4.5 0 0 1 9 0m-1.3-3.2L19 3.5m-3 3 3.5 3.5",
  page: "M14 3H7a2 2 0 0 0-2 2v14a2 2 0 0 0 2 2h10a2 2 0 0 0 2-2V8zm0 0v5h5M9 13h6m-6 4h4",
  section: "M10 4 8 20m8-16-2 16M5 9h15M4 15h15",
};

/**
 * Makes a decorative icon.
 * @param {keyof typeof iconPaths} name
 */
export function icon(name) {
  const namespace = "http://www.w3.org/2000/svg";
  const svg = document.createElementNS(namespace, "svg");
  svg.setAttribute("viewBox", "0 0 24 24");
  svg.setAttribute("aria-hidden", "true");
  svg.classList.add("icon");
  svg.appendChild(document.createElementNS(namespace, "path")).setAttribute("d", iconPaths[name]);
  return svg;
}

/**
 * Returns "1 result" or "1,024 results".
 * @param {number} count
 * @param {string} noun
 */
export function plural(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}
