// What the calls of sim/lab give. Times within a frame are picoseconds from its start.

interface Named {
  name: string;
  description: string;
  default?: number | string;
  direction?: string;
  pixelRate?: boolean;
  alias?: boolean;
  range?: number[];
  whole?: boolean;
  choices?: string[];
  address?: string;
  width?: number;
  origin?: string;
  access?: string;
  inert?: string;
  /** Of a lane that reads several as one. */
  pins?: string[];
}

interface BoardDescription {
  board: string;
  pins: Named[];
  lanes: Named[];
  settings: Named[];
  registers: Named[];
  port: string;
  settling: number;
  /** The pin that marks the fields, if there is one. */
  fieldSync: string[];
  opening: {
    lanes: string[];
    pixelLanes: string[];
    request: string;
    address: string;
    controls: (import("./labels.js").Label & {name: string})[];
    editorSettings: string[];
    editorBoard: string;
  };
}

type Values = Record<string, number | string>;

/** Where a browser is. `visit` numbers its stay at a board. */
interface Place {
  visit: number;
  fresh: boolean;
  home: boolean;
  lesson: number | null;
  changes: string[][];
}

interface Catalogue extends Place {
  boards: string[];
  lessons: Lesson[];
  homeBoard: string;
  homeTaken: boolean;
  served: boolean;
}

interface Frame {
  start: number;
  length: number;
  lines: number;
  fields: number;
  clocks: number;
  firstLines: number[];
  pictureLines: number;
  exposures: number[][];
  rowExposure: number;
  detailed: boolean;
  trigger: number | null;
  hasCharge: boolean;
  /** Four rows of two filters, each as the red, green and blue that it lets through. */
  mosaic: number[][][];
  width: number;
  height: number;
  fullRange: boolean;
  y: Uint8Array;
  cb: Uint8Array;
  cr: Uint8Array;
  /** The page adds the board's values, as they were then. */
  values: Values;
}

interface Word {
  from: number;
  to: number;
  text: string;
}

interface Traces {
  frame: Frame | null;
  /** For each pin, runs of [first edge, last edge, level after]. */
  traces: Record<string, number[][]>;
  words: Record<string, Word[]>;
}

/** See sim/lab/frame/overview.hpp. */
interface Overview {
  frame: Frame;
  columns: number[];
  rows: number[];
  stages: number[];
  stageCount: number;
  shiftClock: number;
  firstClock: number;
  moments: {at: number, travel: number, shifts: boolean}[];
  readouts: number[][];
  photodiodes: Uint8Array;
  packets: Uint8Array;
  horizontal: Uint8Array;
}

interface Charge {
  at: number;
  fullWell: number;
  stagesBelow: number;
  cellsBetween: number;
  column: number;
  row: number;
  photodiodes: number[][][];
  vertical: number[][][];
  wells: boolean[];
  horizontal: number[];
  lastCells: number[];
  node: number;
  h1: boolean;
  h2: boolean;
  resetting: boolean;
  draining: boolean;
  reading: boolean[];
  output: {at: number, millivolts: number, sample: string}[];
}

interface Rule {
  rule: string;
  description: string;
  verdict: "pass" | "fail" | "not judged";
  limit: string;
  measured: string;
  /** What the verdict does not cover. */
  gaps: string[];
}

/** One with tools is a repair exercise. */
interface Lesson {
  id: string;
  name: string;
  text: string;
  question: string;
  choices: string[];
  hints: string[];
  tools?: string[];
  look: Record<string, string>;
  change: Record<string, string>;
  after: string;
}

interface Verdict {
  right: boolean;
  evidence: string;
  why: string;
}

interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}
