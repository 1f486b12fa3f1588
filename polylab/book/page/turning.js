// Goes to another page of the book without unloading this one, so that Python, or its download, goes on.

import { part } from "./elements.js";
import { addressOf, readSettings } from "./settings.js";

const CHANGING = ["main", "#contents > div", "body > footer"];
const SCRIPT = "script[type=module]";

/** Where the reader was on each page that she has left. @type {Map<string, number>} */
const places = new Map();
let shownPath = location.pathname;
let turns = 0;

/** @param {Element} node @param {string} name @param {string} base */
function absolute(node, name, base) {
  return new URL(node.getAttribute(name) ?? "", base).href;
}

/** @param {MouseEvent} event @returns {URL | null} where it leads, if that is another page of this book */
function destinationOf(event) {
  const link = event.target instanceof Element && event.target.closest("a[href]:not([download], [target])");
  const isPlain = !event.defaultPrevented && !event.button && !event.ctrlKey && !event.metaKey && !event.shiftKey;
  if (!(link instanceof HTMLAnchorElement) || !isPlain || event.altKey) return null;
  const address = new URL(link.href);
  const isOurs = address.href.startsWith(addressOf("")) && address.pathname.endsWith(".html");
  return isOurs && address.pathname !== location.pathname ? address : null;
}

/** @param {URL} address @param {string} script @returns {Promise<Document | null>} null if it must be loaded afresh */
async function fetchPage(address, script) {
  try {
    const response = await fetch(address);
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    const [present, next] = [document, page].map((each) => JSON.parse(part("#settings", each).innerHTML).downloads);
    const isSameEdition =
      absolute(part(SCRIPT, page), "src", address.href) === script && JSON.stringify(present) === JSON.stringify(next);
    return isSameEdition ? page : null;
  } catch {
    return null;
  }
}

/** @param {Document} page */
function show(page) {
  // Here scripts are allowed, though the parser of that page did not know it.
  for (const node of page.querySelectorAll("noscript")) node.remove();
  document.title = page.title;
  document.body.className = page.body.className;
  for (const selector of CHANGING) part(selector).replaceChildren(...part(selector, page).childNodes);
  readSettings(page);
}

/**
 * The plots get their heights only with the next frame. A remembered place counts them already, so the browser must not
 * make up for them by scrolling on.
 */
function holdPlace() {
  const { style } = document.documentElement;
  style.overflowAnchor = "none";
  requestAnimationFrame(() => requestAnimationFrame(() => style.removeProperty("overflow-anchor")));
}

/** @param {number | undefined} remembered */
function arrive(remembered) {
  part("main").focus({ preventScroll: true });
  scrollTo(0, remembered ?? 0);
  if (remembered !== undefined) holdPlace();
  // Only a real jump to the anchor lights it up.
  if (remembered === undefined && location.hash) location.replace(location.href);
}

/** @param {() => () => void} open fits out the page that is shown, and gives the function that closes it */
export function turnPagesInPlace(open) {
  // These outlast the page, and so must not depend on its address.
  for (const node of document.querySelectorAll(".home, link")) {
    node.setAttribute("href", absolute(node, "href", location.href));
  }
  const script = absolute(part(SCRIPT), "src", location.href);
  let close = open();

  /** @param {URL} address @param {boolean} isFromHistory */
  async function turn(address, isFromHistory) {
    const thisTurn = ++turns;
    document.body.dataset.turning = "true";
    const page = await fetchPage(address, script);
    if (thisTurn !== turns) return;
    delete document.body.dataset.turning;
    if (!page) return isFromHistory ? location.reload() : location.assign(address);
    if (!isFromHistory) {
      places.set(location.href, scrollY);
      history.pushState(null, "", address);
    }
    shownPath = address.pathname;
    close();
    show(page);
    close = open();
    arrive(isFromHistory ? places.get(address.href) : undefined);
  }

  addEventListener("click", (event) => {
    const address = destinationOf(event);
    if (!address) return;
    event.preventDefault();
    turn(address, false);
  });
  addEventListener("scrollend", () => location.pathname === shownPath && places.set(location.href, scrollY));
  addEventListener("popstate", () => {
    if (location.pathname !== shownPath) return turn(new URL(location.href), true);
    // The reader has come back before the other page arrived.
    turns++;
    delete document.body.dataset.turning;
  });
}
