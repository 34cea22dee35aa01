import { arrowStep, isSearchKey } from "../shared/keys.js";

/**
 * Lets the arrow keys move the focus from the query through the hits, and Escape, "/" or Ctrl+K bring it back.
 * @param {HTMLInputElement} query
 * @param {HTMLElement} results
 */
export function bindKeys(query, results) {
  document.addEventListener("keydown", (event) => {
    if (isSearchKey(event) || (event.key === "Escape" && results.contains(document.activeElement))) {
      event.preventDefault();
      query.focus();
      query.select();
      return;
    }
    /** @type {NodeListOf<HTMLElement>} */
    const targets = results.querySelectorAll(".suggestion a, .title, [rel=next]");
    const stops = [query, ...targets];
    const at = stops.indexOf(/** @type {HTMLElement} */ (event.target));
    const step = arrowStep(event);
    const next = step !== 0 && at >= 0 && stops[at + step];
    if (next) {
      event.preventDefault();
      next.focus({ preventScroll: true });
      (next.closest(".card") ?? next).scrollIntoView({ block: "nearest" });
    }
  });
}
