// The JSON that Python sends, and the few interfaces that the page's modules share.
// Its other side is in panels/session.py, panels/parts.py, panels/explorer.py and plots/wire.py.

// The link

interface PartEvent {
  number: number;
  part: number;
  value: unknown;
  /** Of events in a row that have the same key, only the last matters. */
  key?: string;
}
interface PageMessage {
  page: string;
  serial: number;
  events: PartEvent[];
  question?: PartEvent;
}
interface Snapshot {
  serial: number;
  /** Left out if the page that asked has it already. */
  view?: Description;
  /** For each page, the number of its last event that was done. */
  done: Record<string, number>;
  trouble: string;
}
interface Answer {
  page: string;
  asked: number;
  answer: unknown;
}
/** What a host gives a widget to reach Python. It may lose messages. */
interface Transport {
  send(message: PageMessage): void;
  listen(hear: (reply: Snapshot | Answer) => void): void;
}
/** "soon" waits for the answer to the last message, and "later" until the reader pauses. */
type Urgency = "now" | "soon" | "later";

// Parts

interface Description {
  id: number;
  kind: string;
  classes: string;
  visible: boolean;
  children: Description[];
}
interface PartView<D extends Description = Description> {
  node: HTMLElement;
  update(description: D): void;
  dispose?(): void;
}
interface HtmlPart extends Description {
  value: string;
  news: boolean;
}
interface ButtonPart extends Description {
  label: string;
  tooltip: string;
  disabled: boolean;
}
interface CopyPart extends Description {
  label: string;
  text: string;
}
interface TextPart extends Description {
  label: string;
  showsLabel: boolean;
  placeholder: string;
  value: string;
  isWatched: boolean;
  isDescribed: boolean;
}
interface ChoicePart extends Description {
  label: string;
  showsLabel: boolean;
  options: string[];
  value: string;
}
interface TickPart extends Description {
  label: string;
  value: boolean;
}
interface StepsPart extends Description {
  label: string;
  last: number;
  value: number;
}
interface GreetingPart extends Description {
  key: string;
  kept: string;
}
interface KeeperPart extends Description {
  name: string;
  formerName: string;
  content: string;
  unreadable: string | null;
  largest: number;
}
interface TransferPart extends Description {
  name: string;
  content: string;
  largest: number;
}
interface PicturePart extends Description {
  title: string;
  plots: PlotSetup[];
  frames: PlotFrame[];
  looks: Looks;
}
interface ExplorerPart extends Description {
  /** An ExplorerSetup as JSON. */
  setup: string;
  frame: SceneFrame;
  bases: Record<string, number>;
  refusal: string;
}

// Scenes

type Pair = [number, number];
/** Left, right, bottom and top. */
type Limits = [number, number, number, number];
/** Both coordinates as floats of 32 bits in base 64. */
type PackedLine = [string, string];
interface Line {
  x: Float32Array | Float64Array;
  y: Float32Array | Float64Array;
}
interface Look {
  stroke: string;
  width: number;
  dash: number[];
  fill: string;
  shape: string;
  size: number;
}
type Looks = Record<string, Look>;
interface AxisSetup {
  label: string;
  name: string;
  scale: "linear" | "whole" | "power";
}
interface PlotSetup {
  kind: "graph" | "plane" | "time" | "picture";
  title: string;
  x: AxisSetup;
  y: AxisSetup;
  legend: Record<string, string>;
  clickable: boolean;
  aspect: number;
}
/** Its mark, its place, its multiplicity, and the lines that are read out for it. */
type Spot = [string, number, number, number, string[]];
/** A place, and its words. */
type Labelled = [number, number, string];
type RegionPart =
  | { kind: "left"; at: number }
  | { kind: "disc" | "outside"; at: number; radius: number }
  | { kind: "sector"; edge: Pair };
interface Ground {
  kind: "bands" | "sign";
  limits: Limits;
  count: number;
  heights: string;
}
interface Facets {
  count: number;
  corners: PackedLine;
  heights: string;
}
interface PlotFrame {
  home: Limits;
  needs: Limits;
  grid: Pair;
  /** The factors by which the packed lines were divided. */
  units: Pair;
  lines: Record<string, PackedLine>;
  spots: Spot[];
  labels: Labelled[];
  handles: Labelled[];
  region: RegionPart[];
  ground: Ground | null;
  facets: Facets | null;
}
type Amount = number | { rest: number; gains: Record<string, number> };
type MachineShape =
  | { kind: "outline"; corners: [Amount, Amount][]; closed: boolean; paint: string }
  | { kind: "circle"; x: Amount; y: Amount; radius: number; paint: string }
  | { kind: "words"; x: Amount; y: Amount; text: string }
  | { kind: "placed"; x: Amount; y: Amount; turn: Amount; shapes: MachineShape[] };
interface StageSetup {
  title: string;
  description: string;
  shapes: MachineShape[];
}
/** `start`, and the times of the signals and of the mishap, are shares of `end`. */
interface StageFrame {
  start: number;
  end: number;
  signals: Record<string, PackedLine>;
  mishap: [number, string] | null;
}
type SliderSetup = { name: string; kind: "slider"; label: string; formula: string; ticks: number };
type EntrySetup = { name: string; kind: "entry"; label: string; formula: string };
type OptionsSetup = { name: string; kind: "options"; label: string; options: string[] };
type CellsSetup = { name: string; kind: "cells"; largest: number };
type KnobSetup = SliderSetup | EntrySetup | OptionsSetup | CellsSetup;
interface SliderValue {
  tick: number;
  decimal: string;
  exact: string;
}
interface ExplorerSetup {
  title: string;
  knobs: KnobSetup[];
  plots: PlotSetup[];
  stage: StageSetup | null;
  styles: { marks: Looks; paints: Looks };
  prefersFractions: boolean;
}
interface ReportText {
  verdict: string;
  lines: string[];
}
interface SceneFrame {
  knobs: Record<string, SliderValue | string | string[][]>;
  plots: PlotFrame[];
  stage: StageFrame | null;
  decimal: ReportText;
  exact: ReportText | null;
}
interface Batch {
  basis: number;
  /** By their ticks. Python sends them as JSON that is deflated and in base 64. */
  frames: string | Record<string, SceneFrame>;
  milliseconds: number;
}

/** What a plot tells its widget. */
interface PlotListener {
  drag(handle: number, point: Pair, byKey: boolean, urgency: Urgency): void;
  look(window: Limits): void;
  fit(): void;
  point(spot: Pair | null): void;
  seek(time: number): void;
  /** Whether Python has yet to answer something that the reader did. */
  isWaiting(): boolean;
}

// The host in Jupyter

/** The little that is used of anywidget's model. */
interface WidgetModel {
  get(name: "library" | "sources" | "edition"): string;
  get(name: "snapshot"): Snapshot;
  send(content: unknown): void;
  on(name: "msg:custom", hear: (reply: Snapshot | Answer) => void): void;
  widget_manager: { get_model(id: string): Promise<WidgetModel> };
}
type PageModule = typeof import("./mount.js");
declare var polylabPages: Map<string, Promise<PageModule>> | undefined;
