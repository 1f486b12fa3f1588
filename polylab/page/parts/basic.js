// The plain parts of panels/parts.py. Each function makes the view of one kind.

import { button, html, onEnter, set, setMarkup, textInput } from "../dom.js";
import { Choices } from "./choices.js";
import { Slider } from "./slider.js";

/** @import { Link } from "../link.js" */

/** @returns {PartView} */
export function box() {
  return { node: html("div"), update() {} };
}

/** @param {Link} _link @param {HtmlPart} part @returns {PartView<HtmlPart>} */
export function markup(_link, { news }) {
  const node = html("div", "pl-html");
  if (news) set(node, { role: "status", "aria-atomic": "true" });
  return { node, update: ({ value }) => void setMarkup(node, value) };
}

/** @param {Link} link @param {ButtonPart} part @returns {PartView<ButtonPart>} */
export function pushButton(link, { id }) {
  const node = button("", () => link.send(id, null));
  return {
    node,
    update({ label, tooltip, disabled }) {
      if (node.textContent !== label) node.textContent = label;
      node.title = tooltip;
      node.disabled = disabled;
    },
  };
}

/**
 * Where the clipboard is closed to scripts, the text is shown and selected instead.
 * @param {Link} _link
 * @param {CopyPart} part
 * @returns {PartView<CopyPart>}
 */
export function copy(_link, { label, text }) {
  const trigger = button(label, async () => {
    try {
      await navigator.clipboard.writeText(text);
      trigger.textContent = "Copied";
      setTimeout(() => (trigger.textContent = label), 1500);
    } catch {
      const area = node.querySelector("textarea") ?? node.appendChild(set(html("textarea"), { "aria-label": label }));
      area.value = text;
      area.select();
    }
  });
  const node = html("div", "", trigger);
  return { node, update: (part) => void (text = part.text) };
}

/** A screen reader then speaks the reading with the box, and not at each change. @param {HTMLElement} input */
function describeByReading(input) {
  const reading = input.closest(".pl-row")?.nextElementSibling;
  if (!reading) return;
  // One widget can be shown twice in a page, so the number of its part would not be unique.
  reading.id ||= `pl-reading-${Math.random().toString(36).slice(2)}`;
  set(input, { "aria-describedby": reading.id });
}

/** @param {Link} link @param {TextPart} part @returns {PartView<TextPart>} */
export function text(link, { id, label, showsLabel, placeholder, isWatched, isDescribed }) {
  const input = set(textInput(label), { placeholder });
  input.addEventListener("input", () => link.send(id, input.value, isWatched ? "soon" : "later", "typed"));
  onEnter(input, () => link.send(id, null));
  // The reading is drawn after the box, and is needed only once the box has the focus.
  if (isDescribed) input.addEventListener("focus", () => describeByReading(input), { once: true });
  return {
    node: html("label", "pl-field", showsLabel ? html("span", "", label) : "", input),
    update({ value }) {
      if (!link.isPending(id) && input.value !== value) input.value = value;
    },
  };
}

/** @param {Link} link @param {ChoicePart} part @returns {PartView<ChoicePart>} */
export function choice(link, { id, label, showsLabel }) {
  const choices = new Choices(label, showsLabel, (word) => link.send(id, word));
  return {
    node: choices.node,
    update({ options, value }) {
      choices.offer(options);
      if (!link.isPending(id)) choices.show(value);
    },
  };
}

/** @param {Link} link @param {TickPart} part @returns {PartView<TickPart>} */
export function tick(link, { id, label }) {
  const input = set(html("input"), { type: "checkbox" });
  input.addEventListener("change", () => link.send(id, input.checked));
  return {
    node: html("label", "pl-tick", input, label),
    update({ value }) {
      if (!link.isPending(id)) input.checked = value;
    },
  };
}

/** @param {Link} link @param {StepsPart} part @returns {PartView<StepsPart>} */
export function steps(link, { id, label, last }) {
  const playing = { stepTime: 2000, bounces: false };
  const slider = new Slider(label, last, playing, (step, isFinal) =>
    link.send(id, step, isFinal ? "now" : "soon", label),
  );
  return {
    node: html("div", "pl-knob", slider.play, slider.range),
    update({ value }) {
      if (link.isPending(id)) return;
      // Something else has moved it, such as the button Back.
      if (value !== slider.range.valueAsNumber) slider.stop();
      slider.range.valueAsNumber = value;
      slider.range.setAttribute("aria-valuetext", `${value + 1} of ${last + 1}`);
    },
    dispose: () => slider.dispose(),
  };
}

/** @param {Link} link @param {GreetingPart} part @returns {PartView<GreetingPart>} */
export function greeting(link, { id, key }) {
  let stored = "";
  try {
    stored = (key && localStorage.getItem(key)) || "";
  } catch {
    // Storage is blocked, and the greeting is empty.
  }
  link.send(id, stored);
  return {
    node: html("span"),
    update({ kept }) {
      try {
        if (kept && kept !== stored) localStorage.setItem(key, (stored = kept));
      } catch {
        // Then the reader types it again next time.
      }
    },
  };
}
