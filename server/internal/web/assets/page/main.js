// The search page. Every control turns into a new State; showing a State is the only thing that changes the page.

import { icon } from "../shared/dom.js";
import { bindKeys } from "./keyboard.js";
import { Page } from "./page.js";
import { State } from "./state.js";
import { view } from "./view.js";

/** @param {Page} page */
function bindControls(page) {
  /** @param {string} text */
  const type = (text) => {
    page.go(page.state.with("q", text), true);
    scrollTo(0, 0);
  };
  view.query.addEventListener("input", () => type(view.query.value));
  view.form.addEventListener("reset", () => {
    view.query.focus();
    type("");
  });
  view.form.addEventListener("submit", (event) => {
    event.preventDefault();
    // On a phone this puts the keyboard away.
    if (matchMedia("(hover: none)").matches) view.query.blur();
    page.show(page.state);
  });
  view.index.addEventListener("change", () => page.go(new State("").with("index", view.index.value)));
  view.sort.addEventListener("change", () => page.go(page.state.with("sort", view.sort.value)));
  view.toggle.addEventListener("click", () => {
    view.toggle.setAttribute("aria-expanded", String(view.facets.classList.toggle("open")));
  });
  view.results.addEventListener("click", (event) => {
    const link = event.target instanceof Element && event.target.closest("a[data-search]");
    if (!(link instanceof HTMLAnchorElement) || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    page.go(new State(link.search));
    scrollTo(0, 0);
  });
  addEventListener("popstate", () => page.show(new State(location.search)));
}

const page = new Page();
view.form.prepend(icon("search"));
view.clear.append(icon("close"));
bindControls(page);
bindKeys(view.query, view.results);
// Keep what was typed while the scripts were loading.
if (view.query.value && !page.state.query) page.go(page.state.with("q", view.query.value), true);
else page.show(page.state);
