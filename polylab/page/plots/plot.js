// One plot in the page: it draws a frame's marks in SVG, at the size that it is given.

import { html, set, setChildren, setMarkup, svg } from "../dom.js";
import { axesOf } from "./axes.js";
import { addGestures } from "./gestures.js";
import { FieldLayer, drawFacets, regionOf } from "./grounds.js";
import { Handles } from "./handles.js";
import { heightAt, unpackLine } from "./lines.js";
import { label, legendOf, lineMarks, spotMarks } from "./marks.js";
import { readAt } from "./readout.js";
import { Sheet } from "./sheet.js";
import { View } from "./view.js";

/** Pixels of the type for which the looks were made. */
const USUAL_TYPE = 14;

export class PlotView {
  node;
  setup;
  #looks;
  #listener;
  /** @type {PlotFrame | null} */
  #frame = null;
  /** @type {Map<string, Line>} */
  #lines = new Map();
  #view;
  #sheet = new Sheet([0, 1, 0, 1], 0, 0, 1);
  /** Says for which view, size and region the backdrop was drawn. */
  #backdrop = "";
  /** Where the reader points, in pixels. @type {Pair | null} */
  #pointer = null;
  /** @type {number | null} */
  #time = null;

  #region = svg("g");
  #field = new FieldLayer();
  #grid = svg("g");
  #facets = svg("g", { class: "pl-facets" });
  #marks = svg("g");
  #rings = svg("g");
  #numbers = svg("g", { class: "pl-numbers" });
  /** An inner `svg` cuts off what lies outside it. */
  #inner = svg("svg", {}, this.#region, this.#field.node, this.#grid, this.#facets, this.#marks, this.#rings);
  #drawing = svg("g", {}, this.#inner, this.#numbers);
  #canvas;
  #area = html("div", "pl-area");
  #tip = html("div", "pl-tip");
  #dot = html("div", "pl-cursor pl-dot");
  #cursor = html("div", "pl-cursor pl-now");
  #handles;
  #sizes = new ResizeObserver(() => this.#resize());

  /** @param {PlotSetup} setup @param {Looks} looks @param {PlotListener} listener */
  constructor(setup, looks, listener) {
    this.setup = setup;
    this.#looks = looks;
    this.#listener = listener;
    this.#view = new View(setup.kind, () => this.#draw());
    const shared = {
      sheet: () => this.#sheet,
      pixelsOf: (/** @type {MouseEvent} */ event) => this.#pixelsOf(event),
    };
    this.#handles = new Handles({
      ...shared,
      clickable: setup.clickable,
      listener,
      read: (pixels) => this.#read(pixels),
      released: () => this.#frame && this.show(this.#frame),
    });
    const zoom = addGestures(this.#area, {
      ...shared,
      look: (limits) => this.#look(limits),
      click: (pixels) => this.#click(pixels),
      fit: () => listener.fit(),
    });
    this.#tip.hidden = this.#dot.hidden = this.#cursor.hidden = true;
    this.#area.append(this.#cursor, this.#dot, this.#handles.node, zoom, this.#tip);
    set(this.#area, { tabindex: 0, role: "group", "aria-label": `${setup.title}. Arrow keys pan, and + and − zoom.` });
    for (const type of /** @type {const} */ (["pointermove", "pointerdown"])) {
      this.#area.addEventListener(type, (event) => this.#read(this.#pixelsOf(event)));
    }
    // A finger leaves as soon as it is lifted, and what it asked for should stay.
    this.#area.addEventListener("pointerleave", (event) => event.pointerType === "touch" || this.#read(null));
    this.#area.addEventListener("blur", () => this.#read(null));

    const picture = svg("svg", { role: "img", "aria-label": setup.title }, this.#drawing);
    const labels = [
      setMarkup(html("div", "pl-x-label"), setup.x.label),
      setMarkup(html("div", "pl-y-label"), setup.y.label),
    ];
    this.#canvas = html("div", "pl-canvas", picture, ...labels, this.#area);
    this.#canvas.style.setProperty("--pl-aspect", String(setup.aspect));
    const title = html("figcaption", "", setup.title);
    this.node = html(
      "figure",
      `pl-figure pl-plot pl-kind-${setup.kind}`,
      title,
      this.#canvas,
      legendOf(setup.legend, looks),
    );
    this.#sizes.observe(this.#area);
  }

  /** @param {PlotFrame} frame */
  show(frame) {
    this.#frame = frame;
    const marks = Object.keys(this.#looks).filter((mark) => mark in frame.lines);
    this.#lines = new Map(marks.map((mark) => [mark, unpackLine(frame.lines[mark], frame.units)]));
    this.node.classList.toggle("pl-on-bands", frame.ground?.kind === "bands");
    // The ground must not move under a handle that is held.
    if (this.#handles.held === null) this.#view.follow(frame);
    this.#handles.show(frame);
    this.#draw();
  }

  /** Python has answered, so a handle that did not get where it was put springs back. */
  settle() {
    if (!this.#frame || !this.#handles.count) return;
    this.#handles.show(this.#frame);
    this.#handles.place();
  }

  followAgain() {
    this.#view.followAgain();
    if (this.#frame) this.show(this.#frame);
  }

  /** Takes on the span of time of another plot. @param {Limits} other */
  showSpan([left, right]) {
    this.#view.take([left, right, this.#view.now[2], this.#view.now[3]], false);
  }

  /** The cursor is no part of the drawing, so that moving it lays nothing out again. @param {number | null} time */
  showCursor(time) {
    this.#time = time;
    const sheet = this.#sheet;
    this.#cursor.hidden = time === null || time < sheet.view[0] || time > sheet.view[1];
    if (time === null || this.#cursor.hidden) return;
    this.#cursor.style.translate = `${sheet.across(time)}px 0`;
    const curves = [...this.#lines].filter(([mark]) => mark.endsWith("curve"));
    const beads = this.#cursor.children;
    while (beads.length > curves.length) beads[0].remove();
    while (beads.length < curves.length) this.#cursor.append(html("div", "pl-dot"));
    curves.forEach(([mark, line], index) => {
      const bead = /** @type {HTMLElement} */ (beads[index]);
      const height = heightAt(line, time);
      bead.style.opacity = sheet.holds(time, height) ? "1" : "0";
      bead.style.translate = `0 ${sheet.nearest(time, height || 0)[1]}px`;
      bead.style.background = `var(--pl-${this.#looks[mark].stroke})`;
    });
  }

  /** Rings the roots of a factor that the reader points at. @param {Pair[]} roots */
  ring(roots) {
    const sheet = this.#sheet;
    const shown = this.setup.kind === "plane" ? roots.filter(([x, y]) => sheet.holds(x, y)) : [];
    const circles = shown.map(([x, y]) => ({ cx: sheet.across(x), cy: sheet.down(y), r: 13 * sheet.zoom }));
    this.#rings.replaceChildren(...circles.map((circle) => svg("circle", { class: "pl-ring", ...circle })));
  }

  dispose() {
    this.#sizes.disconnect();
    this.#view.stop();
  }

  /** @param {MouseEvent} event @returns {Pair} */
  #pixelsOf(event) {
    const box = this.#area.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  }

  /** @param {Limits} limits */
  #look(limits) {
    this.#view.take(limits);
    this.#listener.look(limits);
  }

  /** @param {Pair} pixels */
  #click(pixels) {
    const point = this.#sheet.pointAt(...pixels);
    if (this.setup.kind === "time") this.#listener.seek(point[0]);
    else if (this.#handles.count === 1 && !this.setup.clickable) this.#handles.move(0, point, false, "now");
  }

  /** The style sheet has placed the area, and the drawing follows it. */
  #resize() {
    const { offsetLeft, offsetTop, offsetWidth, offsetHeight } = this.#area;
    const zoom = parseFloat(getComputedStyle(this.#area).fontSize) / USUAL_TYPE || 1;
    this.#sheet = new Sheet(this.#view.now, offsetWidth, offsetHeight, zoom);
    set(this.#drawing, { transform: `translate(${offsetLeft} ${offsetTop})` });
    set(this.#inner, { width: offsetWidth, height: offsetHeight });
    this.#draw();
  }

  #draw() {
    const frame = this.#frame;
    const { width, height, zoom } = this.#sheet;
    if (!frame || !width || !height) return;
    const sheet = (this.#sheet = new Sheet(this.#view.now, width, height, zoom));
    const backdrop = JSON.stringify([sheet, frame.region]);
    if (backdrop !== this.#backdrop) {
      this.#backdrop = backdrop;
      this.node.dataset.view = sheet.view.join(" ");
      setChildren(this.#region, regionOf(frame.region, sheet));
      const { grid, numbers } = this.setup.kind === "picture" ? { grid: [], numbers: [] } : axesOf(sheet, this.setup);
      setChildren(this.#grid, grid);
      setChildren(this.#numbers, numbers);
    }
    this.#field.draw(frame.ground, sheet);
    drawFacets(frame.facets, sheet, this.#facets);
    const isSignal = (/** @type {string} */ mark) => this.setup.kind !== "plane" && /curve|samples/.test(mark);
    const labels = frame.labels.filter(([x, y]) => sheet.holds(x, y));
    setChildren(this.#marks, [
      ...[...this.#lines].flatMap(([mark, line]) => lineMarks(mark, line, this.#looks[mark], sheet, isSignal(mark))),
      ...spotMarks(frame.spots, this.#looks, sheet),
      ...labels.map(([x, y, text]) => label(sheet.across(x), sheet.down(y), text)),
    ]);
    this.#rings.replaceChildren();
    this.#handles.place();
    this.showCursor(this.#time);
    if (this.#pointer) this.#read(this.#pointer);
  }

  /** @param {Pair | null} pointer */
  #read(pointer) {
    this.#pointer = pointer;
    const [frame, sheet] = [this.#frame, this.#sheet];
    const plot = frame && { setup: this.setup, frame, lines: this.#lines, looks: this.#looks, sheet };
    const reading = pointer && plot && readAt(pointer, plot);
    this.#listener.point(reading?.spot ?? null);
    this.#tip.hidden = !reading;
    this.#dot.hidden = !reading || reading.spot !== null;
    if (!reading) return;
    const [across, down] = reading.place;
    this.#dot.style.translate = `${across}px ${down}px`;
    this.#tip.replaceChildren(...reading.lines.map((line) => html("div", "", line)));
    // It opens towards the middle, where there is room.
    const sideways = across < sheet.width / 2 ? "0.9em" : "-100% - 0.9em";
    const upwards = down < sheet.height / 2 ? "0.9em" : "-100% - 0.9em";
    this.#tip.style.translate = `calc(${across}px + ${sideways}) calc(${down}px + ${upwards})`;
  }
}
