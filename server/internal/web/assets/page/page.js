import { Client, indexPath, Newest, RequestError } from "../shared/client.js";
import { el, fill, plural } from "../shared/dom.js";
import { listIndexes, survey } from "./collection.js";
import { facetControl } from "./facets.js";
import { failure, keyForm, noIndexes } from "./notices.js";
import { filterOf, pageCount, search } from "./request.js";
import { results } from "./results.js";
import { State } from "./state.js";
import { replaceResults, view } from "./view.js";
import { labelOf } from "./wording.js";

/** @import { Answer } from "../shared/client.js" */
/** @import { Collection } from "./collection.js" */
/** @import { Control } from "./facets.js" */

const root = new URL(".", location.href);
const keyName = `nearword key for ${root.pathname}`;

/** Turns a State into requests, and their answers into what is on screen. */
export class Page {
  state = new State(location.search);
  #client = new Client(root, storage()?.getItem(keyName) ?? undefined);
  #newest = new Newest();
  /** @type {Collection | undefined} */
  #collection;
  /** @type {Promise<Collection | undefined> | undefined} */
  #surveying;
  /** @type {Control[]} */
  #controls = [];
  /** Whether the newest entry in the history was made by typing, so that more typing may overwrite it. */
  #typing = false;

  /**
   * Shows a search and enters it in the history.
   * @param {State} state
   * @param {boolean} [typing]
   */
  go(state, typing = false) {
    history[typing && this.#typing ? "replaceState" : "pushState"](null, "", state.href);
    this.show(state);
    this.#typing = typing;
  }

  /** @param {State} state */
  show(state) {
    if (state.index !== this.state.index) this.#surveying = undefined;
    this.state = state;
    this.#typing = false;
    if (view.query.value !== state.query) view.query.value = state.query;
    document.title = [state.query.trim(), state.index, "Search"].filter(Boolean).join(" · ");
    view.results.setAttribute("aria-busy", "true");
    this.#newest.run(
      async (signal) => {
        this.#surveying ??= this.#survey(state.index);
        const collection = await this.#surveying;
        return collection && { collection, answer: await search(this.#client, collection, state, signal) };
      },
      (found) => (found ? this.#showAnswer(found.answer, found.collection) : this.#showNotice(noIndexes(root))),
      (error) => this.#showError(error),
    );
  }

  /** @type {import("./facets.js").Searcher["findValues"]} */
  async findValues(facetName, facetQuery, signal) {
    if (!this.#collection) return [];
    const query = {
      facetName,
      facetQuery,
      q: this.state.query,
      filter: filterOf(this.#collection, this.state, facetName),
    };
    /** @type {{ facetHits: { value: string, count: number }[] }} */
    const { facetHits } = await this.#client.ask(indexPath(this.#collection.index, "facet-search"), query, signal);
    return facetHits.map(({ value, count }) => [value, count]);
  }

  /** @param {string} wanted The index that the address names, if any. */
  async #survey(wanted) {
    const indexes = await listIndexes(this.#client);
    const index = wanted || (indexes ? indexes[0] : "default");
    const choices = index ? [...new Set([...(indexes ?? []), index])] : [];
    fill(view.index, ...choices.map((uid) => el("option", { selected: uid === index }, uid)));
    view.index.hidden = choices.length < 2;
    return index ? survey(this.#client, index) : undefined;
  }

  /** @param {Collection} collection */
  #adopt(collection) {
    this.#collection = collection;
    this.#controls = collection.facets.map((facet, position) => facetControl(facet, position, this));
    fill(view.facets, ...this.#controls.map((control) => control.element));
    const orders = collection.sortable.flatMap((field) => [
      el("option", { value: `${field}:desc` }, `${labelOf(field)}, descending`),
      el("option", { value: `${field}:asc` }, `${labelOf(field)}, ascending`),
    ]);
    fill(view.sort, el("option", { value: "" }, "Best match"), ...orders);
    view.query.placeholder = `Search ${plural(collection.size, collection.isSite ? "page" : "document")}`;
    view.facets.hidden = view.toggle.hidden = this.#controls.length === 0;
  }

  /**
   * @param {Answer} answer
   * @param {Collection} collection
   */
  #showAnswer(answer, collection) {
    if (collection !== this.#collection) this.#adopt(collection);
    if (answer.hits.length === 0 && this.state.page > 1) {
      const pages = pageCount(answer, collection);
      const last = this.state.with("page", pages > 1 && pages < this.state.page ? String(pages) : "");
      history.replaceState(null, "", last.href);
      this.show(last);
      return;
    }
    for (const control of this.#controls) control.update(answer);
    view.sort.hidden = collection.sortable.length === 0 || answer.hits.length === 0;
    view.sort.value = this.state.sort;
    view.sort.selectedIndex = Math.max(view.sort.selectedIndex, 0);
    const time = ` in ${Math.max(answer.processingTimeMs, 1)} ms`;
    fill(
      view.status,
      el("strong", {}, plural(answer.estimatedTotalHits, "result")),
      el("span", { "aria-hidden": "true" }, time),
    );
    replaceResults(...results(answer, collection, this.state));
  }

  /** @param {Error} error */
  #showError(error) {
    if (!this.#collection) this.#surveying = undefined;
    if (error instanceof RequestError && (error.status === 401 || error.status === 403)) {
      this.#showNotice(keyForm(error.status === 403, this.state.index, (key, index) => this.#useKey(key, index)));
      view.results.querySelector("input")?.focus();
    } else {
      this.#showNotice(failure(error, () => this.#startAfresh(this.state)));
    }
  }

  /** @param {HTMLElement} notice */
  #showNotice(notice) {
    fill(view.status);
    view.sort.hidden = true;
    replaceResults(notice);
  }

  /**
   * @param {string} key
   * @param {string} index
   */
  #useKey(key, index) {
    storage()?.setItem(keyName, key);
    this.#client = new Client(root, key);
    this.#startAfresh(this.state.with("index", index));
  }

  /** @param {State} state */
  #startAfresh(state) {
    this.#surveying = undefined;
    history.replaceState(null, "", state.href);
    view.query.focus();
    this.show(state);
  }
}

/** A browser that blocks cookies throws at the mere mention of storage. */
function storage() {
  try {
    return sessionStorage;
  } catch {
    return undefined;
  }
}
