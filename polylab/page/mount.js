// Puts a widget into a page. This is all that a host calls.

import { html, iconButton, saveAs, setIcon } from "./dom.js";
import { pictureOf } from "./export.js";
import { Link } from "./link.js";
import { Tree } from "./parts/tree.js";

/** @param {HTMLElement} root */
function fullScreenButton(root) {
  /** @param {boolean} isFull */
  function show(isFull) {
    root.classList.toggle("pl-full", isFull);
    setIcon(node, isFull ? "shrink" : "enlarge", isFull ? "Leave full screen" : "Full screen");
  }
  const node = iconButton("enlarge", "Full screen", () => {
    const isFull = !root.classList.contains("pl-full");
    show(isFull);
    // Where the browser refuses, as on an iPhone, the style sheet fills the window instead.
    if (isFull) root.requestFullscreen?.().catch(() => undefined);
    else if (document.fullscreenElement === root) document.exitFullscreen();
  });
  root.addEventListener("fullscreenchange", () => show(document.fullscreenElement === root));
  root.addEventListener("keydown", (event) => {
    if (event.key === "Escape" && !document.fullscreenElement) show(false);
  });
  return node;
}

/** @param {HTMLElement} root */
function savePicture(root) {
  const name = (root.getAttribute("aria-label") ?? "polylab").toLowerCase().replace(/[^a-z0-9]+/g, "-");
  saveAs(`${name}.svg`, pictureOf(root), "image/svg+xml");
}

/**
 * @param {HTMLElement} parent
 * @param {Transport} transport
 * @param {Snapshot} snapshot with its view
 * @returns {() => void} takes the widget down
 */
export function mount(parent, transport, snapshot) {
  let view = /** @type {Description} */ (snapshot.view);
  const trouble = html("div", "pl-trouble");
  trouble.setAttribute("role", "status");
  const link = new Link(
    transport,
    snapshot.serial,
    (newer) => tree.show((view = newer ?? view)),
    (words) => (trouble.textContent = words),
  );
  const tree = new Tree(link);
  const root = tree.show(view);
  const save = iconButton("save", "Save as SVG", () => savePicture(root));
  root.append(html("div", "pl-tools", save, fullScreenButton(root)), trouble);
  parent.append(root);
  // The snapshot may be older than this view of it.
  link.flush();
  return () => {
    link.close();
    tree.dispose();
    root.remove();
  };
}
