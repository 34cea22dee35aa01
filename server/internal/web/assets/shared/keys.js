/**
 * Reports whether a key asks for the search: Ctrl+K or ⌘K anywhere, and "/" unless it is being typed into something.
 * @param {KeyboardEvent} event
 */
export function isSearchKey(event) {
  if (event.ctrlKey || event.metaKey) return event.key === "k" && !event.altKey && !event.shiftKey;
  const [target] = event.composedPath();
  const typing =
    target instanceof HTMLElement &&
    (target.isContentEditable || target.matches("textarea, select, input:not([type=checkbox], [type=radio])"));
  return event.key === "/" && !typing;
}

/**
 * Returns 1 for the down arrow, -1 for the up arrow, and otherwise 0. While an input method is composing, they are its keys.
 * @param {KeyboardEvent} event
 */
export function arrowStep(event) {
  if (event.isComposing || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return 0;
  return Number(event.key === "ArrowDown") - Number(event.key === "ArrowUp");
}
