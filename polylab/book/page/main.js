// The script of every page of the book.

import { fitOut, showPresentPage } from "./frame.js";
import { Host } from "./live/host.js";
import { Lesson } from "./live/lesson.js";
import { keepForOffline } from "./offline.js";
import { showProgress } from "./progress.js";
import { offerSearch } from "./search.js";
import { SETTINGS } from "./settings.js";
import { Shelf } from "./shelf.js";
import { turnPagesInPlace } from "./turning.js";

/** Milliseconds that a page has to come alive before the rest of the book is fetched. */
const PRECEDENCE = 1500;

const shelf = new Shelf();
const host = new Host(shelf, () => setTimeout(keepForOffline, PRECEDENCE));

function openPage() {
  const page = new AbortController();
  if (SETTINGS.folder !== null) new Lesson(host, shelf, SETTINGS.folder, page.signal);
  showPresentPage();
  showProgress(shelf, page.signal);
  return () => page.abort();
}

fitOut();
offerSearch();
turnPagesInPlace(openPage);
if (SETTINGS.folder === null) setTimeout(keepForOffline, PRECEDENCE);

// The widgets have other heights than their stills had.
const [visit] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType("navigation"));
if (visit?.type === "navigate") document.querySelector(":target")?.scrollIntoView();
