// Nearword's search box. The data-* attributes of the script tag that loads it are its settings.

import { Client } from "../shared/client.js";
import { el, fill, icon } from "../shared/dom.js";
import { isSearchKey } from "../shared/keys.js";
import themeSheet from "../shared/theme.css" with { type: "css" };
import boxSheet from "./box.css" with { type: "css" };
import { SearchDialog } from "./dialog.js";

/** @import { Settings } from "./dialog.js" */

/**
 * @param {HTMLScriptElement} script
 * @returns {Settings}
 */
function readSettings({ src, dataset }) {
  /** @param {string} path */
  const folder = (path) => new URL(path.replace(/\/?$/, "/"), document.baseURI);
  const server = dataset.host ? folder(dataset.host) : new URL(".", src);
  return {
    client: new Client(server, dataset.key),
    index: dataset.index ?? "default",
    base: folder(dataset.base ?? "/"),
    filter: dataset.filter,
    limit: Number(dataset.limit) || 10,
    label: dataset.label ?? "Search",
    theme: dataset.theme,
  };
}

/**
 * Puts content where the site's styles and ours cannot reach each other.
 * @param {HTMLElement} host
 * @param {HTMLElement} content
 * @param {string} [theme]
 */
function isolate(host, content, theme) {
  const root = host.attachShadow({ mode: "open" });
  root.adoptedStyleSheets = [themeSheet, boxSheet];
  if (theme) content.style.colorScheme = theme === "auto" ? "light dark" : theme;
  fill(root, content);
}

/**
 * Gives the page <nearword-button>.
 * @param {Settings} settings
 * @param {boolean} hotkeys
 */
function defineButton({ label, theme }, hotkeys) {
  const shortcut = /Mac|iPhone|iPad/.test(navigator.userAgent) ? "⌘ K" : "Ctrl K";
  customElements.define(
    "nearword-button",
    class extends HTMLElement {
      constructor() {
        super();
        const attributes = { type: "button", class: "opener", part: "button", "aria-haspopup": "dialog" };
        const hint = hotkeys && el("kbd", { "aria-hidden": "true" }, shortcut);
        isolate(this, el("button", attributes, icon("search"), el("span", {}, label), hint), theme);
      }
    },
  );
}

/** @param {HTMLScriptElement} script */
function install(script) {
  if (customElements.get("nearword-button")) return;
  const settings = readSettings(script);
  const hotkeys = script.dataset.hotkeys !== "false";
  const dialog = new SearchDialog(settings);
  const host = document.createElement("nearword-dialog");
  isolate(host, dialog.element, settings.theme);
  defineButton(settings, hotkeys);

  /** @param {Event} event */
  const open = (event) => {
    event.preventDefault();
    event.stopPropagation();
    // A site that changes pages by script may have replaced the body since the last time.
    if (!host.isConnected) document.body.append(host);
    dialog.open();
  };
  const openers = "nearword-button, [data-nearword-open]";
  addEventListener("click", (event) => event.target instanceof Element && event.target.closest(openers) && open(event));
  if (hotkeys) addEventListener("keydown", (event) => isSearchKey(event) && open(event), { capture: true });

  if (!document.querySelector(openers) && script.dataset.button !== "false") {
    document.body.appendChild(document.createElement("nearword-button")).toggleAttribute("floating");
  }
}

const ownScript = document.currentScript;
if (!(ownScript instanceof HTMLScriptElement)) {
  throw new Error('Load nearword.js with a plain script tag, without type="module".');
}
if (document.readyState === "loading") {
  document.addEventListener("DOMContentLoaded", () => install(ownScript));
} else {
  install(ownScript);
}
