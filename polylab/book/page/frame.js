// What surrounds the text: the theme, the contents on a phone, and whatever must scroll sideways.

import { part, parts } from "./elements.js";

const THEME_KEY = "polylab-theme";
const MAY_SCROLL = "main :is(.math.display, pre, .scroll, .pl-formula, .pl-html, .pl-lines > *)";

/** The template has set the theme already, so that the page does not flash. */
function offerThemes() {
  const { dataset } = document.documentElement;
  const toggle = part(".theme");
  const show = () => toggle.setAttribute("aria-pressed", String(dataset.theme === "dark"));
  toggle.addEventListener("click", () => {
    dataset.theme = dataset.theme === "dark" ? "light" : "dark";
    show();
    try {
      localStorage.setItem(THEME_KEY, dataset.theme);
    } catch {
      // It then holds for this page alone.
    }
  });
  show();
}

/** Scrolls the contents, if the page that is shown is out of their sight. */
export function showPresentPage() {
  const contents = part("#contents");
  const place = parts("[aria-current]", contents)[0]?.offsetTop ?? 0;
  const isInSight = place > contents.scrollTop && place < contents.scrollTop + 0.7 * contents.clientHeight;
  if (!isInSight) contents.scrollTop = place - contents.clientHeight / 3;
}

function offerContents() {
  const toggle = part(".menu");
  const contents = part("#contents");
  /** @param {boolean} isOpen */
  function show(isOpen) {
    toggle.setAttribute("aria-expanded", String(isOpen));
    contents.classList.toggle("open", isOpen);
  }
  toggle.addEventListener("click", (event) => {
    event.stopPropagation();
    show(!contents.classList.contains("open"));
    showPresentPage();
  });
  addEventListener("click", ({ target }) => {
    if (target instanceof Element && (!contents.contains(target) || target.closest("a"))) show(false);
  });
  addEventListener("keydown", ({ key }) => key === "Escape" && show(false));
}

/** Only what really overflows becomes a stop for the Tab key, from which the arrow keys can scroll it. */
function keepScrollersReachable() {
  let timer = 0;
  new ResizeObserver(() => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      for (const node of parts(MAY_SCROLL).filter((each) => each.scrollWidth > each.clientWidth)) node.tabIndex = 0;
    }, 200);
  }).observe(part("main"));
}

export function fitOut() {
  offerThemes();
  offerContents();
  keepScrollersReachable();
}
