// What the builder has put into this page.

import { part } from "./elements.js";

export const SETTINGS = /** @type {PageSettings} */ ({});
let top = "";

/** @param {Document} page the one that now has the window's address */
export function readSettings(page) {
  Object.assign(SETTINGS, JSON.parse(part("#settings", page).innerHTML));
  top = new URL(SETTINGS.root, location.href).href;
}
readSettings(document);

/** @param {string} path from the top of the site */
export function addressOf(path) {
  return new URL(path, top).href;
}

/** @param {string} name of a file that the builder downloaded */
export function library(name) {
  return import(new URL(`../../libraries/${name}`, import.meta.url).href);
}
