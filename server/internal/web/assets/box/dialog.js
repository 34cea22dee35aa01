import { indexPath, Newest } from "../shared/client.js";
import { el, fill, icon, plural } from "../shared/dom.js";
import { linkNames, linkOf, summarize } from "../shared/hit.js";
import { arrowStep } from "../shared/keys.js";
import { hasMark, leadingToMark, marked, marking } from "../shared/marks.js";
import { missingWords, noFullMatchText } from "../shared/missing.js";

/** @import { Answer, Client, Hit } from "../shared/client.js" */

/**
 * @typedef {object} Settings
 * @property {Client} client
 * @property {string} index
 * @property {URL} base What relative links are relative to.
 * @property {string | undefined} filter
 * @property {number} limit
 * @property {string} label
 * @property {string | undefined} theme
 */

/** A modal dialog with an ARIA combobox: focus stays in the input while the arrow keys move through the hits. */
export class SearchDialog {
  #settings;
  #input;
  #list = el("div", { id: "hits", role: "listbox", "aria-label": "Results", tabindex: -1, hidden: true });
  #notice = el("p", { class: "notice" });
  #suggestion = el("p", { class: "suggestion" });
  #caveat = el("p", { class: "caveat" });
  #status = el("span", { role: "status" });
  #newest = new Newest();
  /** @type {Promise<unknown> | undefined} */
  #pending;
  #active = -1;

  /** @param {Settings} settings */
  constructor(settings) {
    this.#settings = settings;
    this.#input = comboboxInput(settings.label);
    this.#input.addEventListener("input", () => this.#search());
    this.#input.addEventListener("keydown", (event) => this.#onKey(event));

    const close = el("button", { type: "button", class: "close", "aria-label": "Close" }, icon("close"));
    this.element = el(
      "dialog",
      { part: "dialog", "aria-label": settings.label },
      el("div", { class: "bar" }, icon("search"), this.#input, close),
      this.#suggestion,
      this.#caveat,
      this.#notice,
      this.#list,
      el("div", { class: "foot", part: "footer" }, keyHints(), this.#status),
    );
    close.addEventListener("click", () => this.element.close());
    // The dialog's children cover it, so only a press on the backdrop has it as its target.
    this.element.addEventListener("mousedown", (event) => event.target === this.element && this.element.close());
    // From outside the shadow root the input does not look like one, so the site's own shortcuts would fire.
    for (const type of ["keydown", "keypress", "keyup"]) {
      this.element.addEventListener(type, (event) => event.stopPropagation());
    }
  }

  open() {
    if (!this.element.open) this.element.showModal();
    this.#input.focus();
    this.#input.select();
  }

  #search() {
    const { client, index, filter, limit } = this.#settings;
    const q = this.#input.value;
    if (!q.trim()) {
      this.#newest.cancel();
      this.#show("");
      return;
    }
    const query = { q, filter, limit, attributesToRetrieve: linkNames, showMissingWords: true, ...marking(24) };
    this.#pending = this.#newest.run(
      (signal) => client.ask(indexPath(index, "search"), query, signal),
      (/** @type {Answer} */ answer) => {
        this.#show(plural(answer.estimatedTotalHits, "result"), answer);
        if (answer.hits.length === 0) fill(this.#notice, el("strong", {}, `No results for “${q}”`));
      },
      (error) => {
        this.#show("Search failed");
        fill(this.#notice, el("strong", {}, "Search is not available"), error.message);
      },
    );
  }

  /**
   * @param {string} status
   * @param {Partial<Answer>} [answer]
   */
  #show(status, { hits = [], suggestion, noFullMatch = false } = {}) {
    this.#pending = undefined;
    fill(this.#status, status);
    fill(this.#notice);
    fill(this.#suggestion, ...(suggestion ? ["Did you mean ", this.#suggestionButton(suggestion), "?"] : []));
    fill(this.#caveat, noFullMatch && noFullMatchText);
    fill(this.#list, ...hits.map((hit, position) => this.#option(hit, position, noFullMatch)));
    this.#list.hidden = hits.length === 0;
    this.#list.scrollTop = 0;
    this.#input.setAttribute("aria-expanded", String(hits.length > 0));
    this.#activate(0);
  }

  /** @param {string} suggestion */
  #suggestionButton(suggestion) {
    const button = el("button", { type: "button", class: "link" }, suggestion);
    button.addEventListener("click", () => {
      this.#input.value = suggestion;
      this.#input.focus();
      this.#search();
    });
    return button;
  }

  /**
   * @param {Hit} hit
   * @param {number} position
   * @param {boolean} showMissing
   */
  #option(hit, position, showMissing) {
    const url = linkOf(hit, this.#settings.base)?.href;
    const attributes = { id: `hit-${position}`, role: "option", part: "hit", href: url, tabindex: -1 };
    const option = el("a", attributes, ...optionContent(hit), showMissing && missingWords(hit));
    option.addEventListener("mousemove", () => this.#activate(position));
    option.addEventListener("click", (event) => {
      if (event.ctrlKey || event.metaKey || event.shiftKey) return;
      this.element.close();
      const selection = new CustomEvent("nearword-select", { detail: { id: hit._id, url }, cancelable: true });
      if (!document.dispatchEvent(selection)) event.preventDefault();
    });
    return option;
  }

  /** @param {number} position */
  #activate(position) {
    this.#active = position;
    const options = [...this.#list.children];
    for (const option of options) option.setAttribute("aria-selected", String(option === options[position]));
    const id = options[position]?.id;
    if (id) this.#input.setAttribute("aria-activedescendant", id);
    else this.#input.removeAttribute("aria-activedescendant");
  }

  /** @param {KeyboardEvent} event */
  async #onKey(event) {
    const options = this.#list.children;
    const step = arrowStep(event);
    if (step && options.length > 0) {
      event.preventDefault();
      this.#activate((this.#active + step + options.length) % options.length);
      options[this.#active]?.scrollIntoView({ block: "nearest" });
    } else if (event.key === "Enter" && !event.isComposing) {
      event.preventDefault();
      // A quick typist means the best hit for what was typed, not for what is still on screen.
      const typed = this.#input.value;
      if (this.#pending) await this.#pending;
      const option = options[this.#active];
      if (option instanceof HTMLElement && this.element.open && this.#input.value === typed) option.click();
    }
  }
}

/** @param {string} label */
function comboboxInput(label) {
  return el("input", {
    part: "input",
    role: "combobox",
    "aria-label": label,
    "aria-controls": "hits",
    "aria-expanded": "false",
    "aria-autocomplete": "list",
    placeholder: label,
    dir: "auto",
    autocomplete: "off",
    autocapitalize: "off",
    autocorrect: "off",
    spellcheck: "false",
    enterkeyhint: "go",
  });
}

/** @param {Hit} hit */
function optionContent(hit) {
  const { title, heading, year, snippet, rest } = summarize(hit);
  const passage = [snippet, ...rest.map((field) => field.text)].find(hasMark) ?? (snippet || rest[0]?.text);
  const aside = heading ? title : year;
  return [
    icon(heading ? "section" : "page"),
    el(
      "span",
      { class: "name", dir: "auto" },
      el("strong", {}, ...marked(heading || title)),
      aside && el("span", { class: "aside" }, " ", ...marked(aside)),
    ),
    passage && el("span", { class: "passage", dir: "auto" }, ...marked(leadingToMark(passage, 50))),
  ];
}

function keyHints() {
  /** @type {(action: string, ...keys: string[]) => HTMLElement} */
  const hint = (action, ...keys) => el("span", {}, ...keys.map((key) => el("kbd", {}, key)), action);
  const hints = [hint("move", "↑", "↓"), hint("open", "Enter"), hint("close", "Esc")];
  return el("span", { class: "hints", "aria-hidden": "true" }, ...hints);
}
