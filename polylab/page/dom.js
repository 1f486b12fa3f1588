// Making and changing elements.

const SVG = "http://www.w3.org/2000/svg";
/** Outlines in a square of 16. */
const ICONS = {
  play: "M4.5 2.5v11l9-5.5z",
  pause: "M5 3v10M11 3v10",
  enlarge: "M2 6V2h4M10 2h4v4M14 10v4h-4M6 14H2v-4",
  shrink: "M6 2v4H2M14 6h-4V2M10 14v-4h4M2 10h4v4",
  save: "M8 2v8M4.5 7 8 10.5 11.5 7M2.5 13.5h11",
  plus: "M8 3v10M3 8h10",
  minus: "M3 8h10",
};

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {string} [classes]
 * @param {(Node | string)[]} children
 */
export function html(tag, classes = "", ...children) {
  const node = document.createElement(tag);
  if (classes) node.className = classes;
  node.append(...children);
  return node;
}

/**
 * @template {Element} E
 * @param {E} node
 * @param {Record<string, string | number>} attributes
 */
export function set(node, attributes) {
  for (const name in attributes) {
    const value = String(attributes[name]);
    // Even the same value would have the browser paint it again.
    if (node.getAttribute(name) !== value) node.setAttribute(name, value);
  }
  return node;
}

/**
 * @template {keyof SVGElementTagNameMap} K
 * @param {K} tag
 * @param {Record<string, string | number>} [attributes]
 * @param {(Node | string)[]} children
 */
export function svg(tag, attributes = {}, ...children) {
  const node = set(document.createElementNS(SVG, tag), attributes);
  node.append(...children);
  return node;
}

/** Gives a node the attributes and content of another of its kind. @param {Node} node @param {Node} model */
function patch(node, model) {
  if (!(node instanceof Element && model instanceof Element)) {
    node.nodeValue = model.nodeValue;
    return;
  }
  for (const name of node.getAttributeNames()) if (!model.hasAttribute(name)) node.removeAttribute(name);
  for (const { name, value } of model.attributes) set(node, { [name]: value });
  setChildren(node, [...model.childNodes]);
}

/**
 * As `replaceChildren`, but what is there already stays. From one frame to the next mostly numbers change, and the
 * browser takes far longer over the style of a new element than over a new text.
 * @param {Element} parent
 * @param {Node[]} models
 */
export function setChildren(parent, models) {
  const present = [...parent.childNodes];
  models.forEach((model, index) => {
    const node = present[index];
    if (!node) parent.append(model);
    else if (node.nodeName !== model.nodeName) node.replaceWith(model);
    else if (!node.isEqualNode(model)) patch(node, model);
  });
  for (const node of present.slice(models.length)) node.remove();
}

/** @type {WeakMap<Element, string>} */
const markups = new WeakMap();

/**
 * Only for markup from Python, which has escaped whatever a user wrote.
 * @template {Element} E
 * @param {E} node
 * @param {string} markup
 */
export function setMarkup(node, markup) {
  if (markups.get(node) !== markup) {
    markups.set(node, markup);
    const parsed = html("template");
    parsed.innerHTML = markup;
    setChildren(node, [...parsed.content.childNodes]);
  }
  return node;
}

/** @param {string} label @param {() => void} action */
export function button(label, action, classes = "") {
  const node = html("button", `pl-button ${classes}`.trim(), label);
  node.type = "button";
  node.addEventListener("click", action);
  return node;
}

/** @param {HTMLElement} node @param {keyof typeof ICONS} icon @param {string} label */
export function setIcon(node, icon, label) {
  node.replaceChildren(svg("svg", { viewBox: "0 0 16 16", "aria-hidden": "true" }, svg("path", { d: ICONS[icon] })));
  set(node, { "aria-label": label, title: label });
}

/** @param {keyof typeof ICONS} icon @param {string} label @param {() => void} action */
export function iconButton(icon, label, action) {
  const node = button("", action, "pl-icon");
  setIcon(node, icon, label);
  return node;
}

/** A line to type mathematics in, which a phone must not correct. @param {string} label */
export function textInput(label) {
  const off = { autocomplete: "off", autocapitalize: "off", autocorrect: "off", spellcheck: "false" };
  return set(html("input"), { type: "text", "aria-label": label, ...off });
}

/** @param {HTMLElement} node @param {() => void} action */
export function onEnter(node, action) {
  node.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && !event.isComposing) action();
  });
}

const STILLNESS = matchMedia("(prefers-reduced-motion: reduce)");

export function prefersStillness() {
  return STILLNESS.matches;
}

/**
 * Tells whenever an element comes into sight or leaves it.
 * @param {Element} node
 * @param {(isSeen: boolean) => void} tell
 */
export function watchSight(node, tell) {
  const observer = new IntersectionObserver((entries) => tell(entries[entries.length - 1].isIntersecting));
  observer.observe(node);
  return observer;
}

/** @param {string} name @param {string} text @param {string} type */
export function saveAs(name, text, type) {
  const link = html("a");
  link.href = URL.createObjectURL(new Blob([text], { type }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

/** @param {string} base64 */
export function bytesOf(base64) {
  // Newer browsers have it built in, and far faster.
  if ("fromBase64" in Uint8Array && typeof Uint8Array.fromBase64 === "function") {
    return /** @type {Uint8Array<ArrayBuffer>} */ (Uint8Array.fromBase64(base64));
  }
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}
