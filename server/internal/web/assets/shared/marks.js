import { el } from "./dom.js";

// The server puts these around matches. They are Unicode noncharacters, so text has no use for them.
const markStart = "\ufdd0";
const markEnd = "\ufdd1";

/**
 * Returns the parameters that make a search mark its matches and crop each field to a number of words.
 * @param {number} cropLength
 */
export function marking(cropLength) {
  return {
    attributesToHighlight: ["*"],
    attributesToCrop: ["*"],
    cropLength,
    highlightPreTag: markStart,
    highlightPostTag: markEnd,
    escapeHTML: false,
  };
}

/** @param {string} text */
export function hasMark(text) {
  return text.includes(markStart);
}

/** @param {string} text */
export function unmarked(text) {
  return text.replaceAll(markStart, "").replaceAll(markEnd, "");
}

/**
 * Turns marked text into strings and <mark> elements.
 * @param {string} text
 */
export function marked(text) {
  const [before = "", ...matches] = text.replaceAll(`${markEnd} ${markStart}`, " ").split(markStart);
  return [
    before,
    ...matches.flatMap((piece) => {
      const [match, ...after] = piece.split(markEnd);
      return [el("mark", {}, match), after.join("")];
    }),
  ];
}

/**
 * Drops words from the start of a text so that its first match falls within a number of characters.
 * @param {string} text
 * @param {number} reach
 */
export function leadingToMark(text, reach) {
  const first = text.indexOf(markStart);
  if (first <= reach) return text;
  const space = text.slice(first - reach, first).search(/\s/);
  return `…${text.slice(space < 0 ? first : first - reach + space + 1)}`;
}
