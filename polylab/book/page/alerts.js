// Messages that the reader must not miss. They stand at the foot of the window.

import { button, html, set } from "../../page/dom.js";
import { part } from "./elements.js";

/** @type {Map<string, HTMLElement>} */
const shown = new Map();

/** @param {string} topic */
export function dismiss(topic) {
  shown.get(topic)?.remove();
  shown.delete(topic);
}

/**
 * It takes the place of an earlier one on the same topic.
 * @param {string} topic
 * @param {string} words
 * @param {Record<string, () => void>} [actions] by the words on their buttons
 */
export function alertReader(topic, words, actions = {}) {
  dismiss(topic);
  const buttons = Object.entries({ ...actions, Close: () => dismiss(topic) }).map((pair) => button(...pair));
  const node = set(html("div", "alert", html("p", "", words), ...buttons), { "data-topic": topic });
  shown.set(topic, node);
  part("#alert").append(node);
}
