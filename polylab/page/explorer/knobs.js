// The controls for a scene's knobs.

import { button, html, onEnter, setMarkup, textInput } from "../dom.js";
import { Choices } from "../parts/choices.js";
import { Slider } from "../parts/slider.js";

/** @typedef {(value: number | string | string[][], isFinal: boolean) => void} Turn */

/**
 * `isSettled` says that the frame is for all that the reader has done. Before that, a control keeps her input.
 * @typedef {object} Control
 * @property {HTMLElement} node
 * @property {(value: SceneFrame["knobs"][string], isSettled: boolean, isExact: boolean) => void} show
 * @property {Slider} [slider]
 */

/** A box whose text is taken at Enter, or when it is left. */
class Entry {
  input;
  #isEdited = false;

  /** @param {string} label @param {() => void} take */
  constructor(label, take) {
    this.input = textInput(label);
    const finish = () => {
      if (!this.#isEdited) return;
      this.#isEdited = false;
      take();
    };
    this.input.addEventListener("input", () => (this.#isEdited = true));
    this.input.addEventListener("blur", finish);
    onEnter(this.input, finish);
  }

  /** @param {string} text */
  show(text) {
    if (!this.#isEdited && this.input.value !== text) this.input.value = text;
  }
}

/** @param {SliderSetup} knob @param {Turn} turn @returns {Control} */
function sliderControl({ label, formula, ticks }, turn) {
  const sweepTime = Math.min(Math.max(700 * ticks, 2000), 8000);
  const slider = new Slider(label, ticks, { stepTime: sweepTime / ticks, bounces: true }, turn);
  const readout = new Entry(`value of ${label}`, () => turn(readout.input.value, true));
  const name = setMarkup(html("span", "pl-name"), formula);
  return {
    node: html("div", "pl-knob", name, slider.range, html("span", "pl-readout", readout.input), slider.play),
    slider,
    show(shown, isSettled, isExact) {
      const value = /** @type {SliderValue} */ (shown);
      if (isSettled) slider.range.valueAsNumber = value.tick;
      slider.range.setAttribute("aria-valuetext", value.decimal);
      readout.show(isExact ? value.exact : value.decimal);
    },
  };
}

/** @param {EntrySetup} knob @param {Turn} turn @returns {Control} */
function entryControl({ label, formula }, turn) {
  const entry = new Entry(label, () => turn(entry.input.value, true));
  return {
    node: html("div", "pl-knob pl-field", setMarkup(html("span", "pl-name"), formula), entry.input),
    show: (value, isSettled) => void (isSettled && entry.show(String(value))),
  };
}

/** @param {OptionsSetup} knob @param {Turn} turn @returns {Control} */
function optionsControl({ label, options }, turn) {
  const choices = new Choices(label, true, (word) => turn(word, true));
  choices.offer(options);
  return { node: choices.node, show: (value, isSettled) => void (isSettled && choices.show(String(value))) };
}

/** @param {CellsSetup} knob @param {Turn} turn @returns {Control} */
function cellsControl({ largest }, turn) {
  /** @type {Entry[][]} */
  let cells = [];
  const grid = html("div", "pl-cells");
  const texts = () => cells.map((line) => line.map((cell) => cell.input.value));

  /** Boxes are kept while the shape stays, so that typing and tabbing are not disturbed. @param {string[][]} rows */
  function show(rows) {
    if (rows.length !== cells.length || rows[0].length !== cells[0].length) {
      cells = rows.map((line, i) =>
        line.map((_, j) => new Entry(`entry ${i + 1}, ${j + 1}`, () => turn(texts(), true))),
      );
      grid.replaceChildren(...cells.flat().map((cell) => cell.input));
      grid.style.gridTemplateColumns = `repeat(${rows[0].length}, minmax(2.5em, 12em))`;
    }
    rows.forEach((line, i) => line.forEach((text, j) => cells[i][j].show(text)));
  }

  /** @param {number} moreRows @param {number} moreColumns */
  function resize(moreRows, moreColumns) {
    const old = texts();
    const bounded = (/** @type {number} */ count) => ({ length: Math.min(Math.max(count, 1), largest) });
    const line = (/** @type {number} */ i) =>
      Array.from(bounded(old[0].length + moreColumns), (_, j) => old[i]?.[j] ?? "0");
    show(Array.from(bounded(old.length + moreRows), (_, i) => line(i)));
    turn(texts(), true);
  }

  const buttons = [
    button("+ row", () => resize(1, 0)),
    button("− row", () => resize(-1, 0)),
    button("+ column", () => resize(0, 1)),
    button("− column", () => resize(0, -1)),
  ];
  return {
    node: html("div", "pl-whole-line", grid, html("div", "pl-row", ...buttons)),
    show: (value, isSettled) => void ((isSettled || !cells.length) && show(/** @type {string[][]} */ (value))),
  };
}

/** @param {KnobSetup} knob @param {Turn} turn @returns {Control} */
export function controlFor(knob, turn) {
  switch (knob.kind) {
    case "slider":
      return sliderControl(knob, turn);
    case "entry":
      return entryControl(knob, turn);
    case "options":
      return optionsControl(knob, turn);
    case "cells":
      return cellsControl(knob, turn);
  }
}
