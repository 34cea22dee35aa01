// A facet's controls are made once and then updated, so that an answer never takes away the focus or a half-typed number.

import { Newest } from "../shared/client.js";
import { el, fill } from "../shared/dom.js";
import { labelOf, numeral } from "./wording.js";

/** @import { Answer } from "../shared/client.js" */
/** @import { Facet } from "./collection.js" */
/** @import { State } from "./state.js" */

/**
 * @typedef {object} Searcher What a facet needs of the page.
 * @property {State} state
 * @property {(state: State) => void} go
 * @property {(field: string, text: string, signal: AbortSignal) => Promise<[string, number][]>} findValues
 *
 * @typedef {{ element: HTMLElement, update: (answer: Answer) => void }} Control
 */

const openAtFirst = 4;
const valuesAtFirst = 7;
const mostWithoutFinder = 15;
const mostBars = 60;

/**
 * @param {Facet} facet
 * @param {number} position
 * @param {Searcher} page
 * @returns {Control}
 */
export function facetControl(facet, position, page) {
  const { element, update } = facet.range ? rangeControl(facet, page) : new ValueList(facet, page);
  const summary = el("summary", {}, labelOf(facet.field));
  return { element: el("details", { class: "facet", open: position < openAtFirst }, summary, element), update };
}

/** A field's values, to tick. */
class ValueList {
  #field;
  #page;
  #list = el("ul");
  #more = el("button", { type: "button", class: "more", hidden: true });
  #finder;
  #newest = new Newest();
  #expanded = false;
  /** @type {[string, number][]} */
  #counts = [];

  /**
   * @param {Facet} facet
   * @param {Searcher} page
   */
  constructor({ field }, page) {
    this.#field = field;
    this.#page = page;
    this.#finder = el("input", { type: "search", placeholder: "Find…", "aria-label": `Find in ${labelOf(field)}` });
    this.#finder.addEventListener("input", () => this.#refresh());
    this.#more.addEventListener("click", () => {
      this.#expanded = !this.#expanded;
      this.#refresh();
    });
    this.element = el("div", { role: "group", "aria-label": labelOf(field) }, this.#finder, this.#list, this.#more);
  }

  /** @param {Answer} answer */
  update = (answer) => {
    this.#counts = Object.entries(answer.facetDistribution?.[this.#field] ?? {});
    const inUse = this.#finder.value !== "" || this.#finder === document.activeElement;
    this.#finder.hidden = !inUse && this.#counts.length <= mostWithoutFinder;
    this.#refresh();
  };

  #refresh() {
    const text = this.#finder.value.trim();
    if (!text) {
      this.#newest.cancel();
      const known = new Map(this.#counts);
      const unlisted = this.#page.state.chosen(this.#field).filter((value) => !known.has(value));
      this.#show([...this.#counts, ...unlisted.map((value) => /** @type {[string, number]} */ ([value, 0]))]);
      return;
    }
    this.#newest.run(
      (signal) => this.#page.findValues(this.#field, text, signal),
      (counts) => this.#show(counts),
      (error) => fill(this.#list, el("li", { class: "none" }, error.message)),
    );
  }

  /** @param {[string, number][]} counts */
  #show(counts) {
    const chosen = this.#page.state.chosen(this.#field);
    const ordered = counts.filter(([value]) => value).sort((a, b) => b[1] - a[1] || a[0].localeCompare(b[0]));
    const shown = ordered.filter(([value], i) => this.#expanded || i < valuesAtFirst || chosen.includes(value));
    const focused = this.#list.querySelector("input:focus")?.getAttribute("value");
    fill(this.#list, ...shown.map(([value, count]) => this.#item(value, count, chosen.includes(value))));
    if (shown.length === 0) fill(this.#list, el("li", { class: "none" }, "None"));
    [...this.#list.querySelectorAll("input")].find((box) => box.value === focused)?.focus({ preventScroll: true });
    this.#more.hidden = ordered.length <= (this.#expanded ? valuesAtFirst : shown.length);
    fill(this.#more, this.#expanded ? "Show fewer" : "Show more");
  }

  /**
   * @param {string} value
   * @param {number} count
   * @param {boolean} checked
   */
  #item(value, count, checked) {
    const box = el("input", { type: "checkbox", value, checked });
    box.addEventListener("change", () => this.#page.go(this.#page.state.withToggled(this.#field, value)));
    const tally = count > 0 && el("span", { class: "count" }, count.toLocaleString("en"));
    return el("li", {}, el("label", {}, box, el("span", { class: "value", title: value }, value), " ", tally));
  }
}

/**
 * A least and a greatest number, under a histogram if the values are few enough to have all been counted.
 * @param {Facet} facet
 * @param {Searcher} page
 * @returns {Control}
 */
function rangeControl({ field, values, range }, page) {
  const ends = /** @type {const} */ (["min", "max"]).map((end) => {
    const label = `${labelOf(field)} ${end === "min" ? "from" : "to"}`;
    const input = el("input", { type: "number", step: "any", "aria-label": label });
    input.addEventListener("change", () => page.go(page.state.with(`${end}.${field}`, input.value)));
    return { end, input };
  });
  const steps = values.length <= mostBars ? values.toSorted((a, b) => Number(a) - Number(b)) : [];
  const histogram = el("div", { class: "histogram", "aria-hidden": "true" });
  const inputs = el("div", { class: "ends" }, ends[0]?.input, "to", ends[1]?.input);
  return {
    element: el("div", {}, steps.length > 0 && histogram, inputs),
    update({ facetDistribution, facetStats }) {
      for (const { end, input } of ends) {
        const extreme = (facetStats?.[field] ?? range)?.[end];
        input.placeholder = extreme === undefined ? "" : numeral(extreme);
        if (input !== document.activeElement) input.value = String(page.state.bound(end, field) ?? "");
      }
      fill(histogram, ...bars(steps, facetDistribution?.[field] ?? {}, page.state, field));
    },
  };
}

/**
 * @param {string[]} steps
 * @param {Record<string, number>} counts
 * @param {State} state
 * @param {string} field
 */
function bars(steps, counts, state, field) {
  const [min = -Infinity, max = Infinity] = [state.bound("min", field), state.bound("max", field)];
  const tallest = Math.max(1, ...Object.values(counts));
  return steps.map((step) => {
    const count = counts[step] ?? 0;
    const inside = count > 0 && Number(step) >= min && Number(step) <= max;
    const bar = el("span", { class: inside && "inside", title: `${step}: ${count.toLocaleString("en")}` });
    bar.style.height = `${(100 * count) / tallest}%`;
    return bar;
  });
}
