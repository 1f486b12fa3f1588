// Keeps the elements of a widget in step with its description. A part keeps its element, and so its focus.

import { explorer } from "../explorer/explorer.js";
import * as basic from "./basic.js";
import { keeper } from "./keeper.js";
import { picture } from "./picture.js";
import { transfer } from "./transfer.js";

/** @import { Link } from "../link.js" */

/** Each takes only descriptions of its own kind. */
const MAKERS = /** @type {Record<string, (link: Link, description: Description) => PartView>} */ (
  /** @type {unknown} */ ({
    ...basic,
    html: basic.markup,
    button: basic.pushButton,
    keeper,
    explorer,
    picture,
    transfer,
  })
);

export class Tree {
  /** @type {Map<number, PartView>} */
  #views = new Map();
  #link;

  /** @param {Link} link */
  constructor(link) {
    this.#link = link;
  }

  /** @param {Description} root */
  show(root) {
    const gone = new Map(this.#views);
    const node = this.#update(root, gone);
    for (const [id, view] of gone) {
      view.dispose?.();
      view.node.remove();
      this.#views.delete(id);
    }
    return node;
  }

  dispose() {
    for (const view of this.#views.values()) view.dispose?.();
    this.#views.clear();
  }

  /** @param {Description} description @param {Map<number, PartView>} gone */
  #update(description, gone) {
    let view = this.#views.get(description.id);
    if (!view) {
      view = MAKERS[description.kind](this.#link, description);
      view.node.classList.add(...description.classes.split(" ").filter(Boolean));
      this.#views.set(description.id, view);
    }
    gone.delete(description.id);
    view.node.hidden = !description.visible;
    view.update(description);
    /** @type {HTMLElement | null} */
    let previous = null;
    for (const child of description.children) {
      const node = this.#update(child, gone);
      // Parts come and go, but those that stay keep their order.
      if (node.parentElement !== view.node) {
        if (previous) previous.after(node);
        else view.node.prepend(node);
      }
      previous = node;
    }
    return view.node;
  }
}
