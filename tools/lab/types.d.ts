// What the calls of sim/lab give. Times within a frame are picoseconds from its start.

interface Named {
  name: string;
  description: string;
  default?: number | string;
  direction?: string;
  address?: string;
  width?: number;
  origin?: string;
  access?: string;
  inert?: string;
}

interface BoardDescription {
  board: string;
  pins: Named[];
  settings: Named[];
  registers: Named[];
}

interface Frame {
  start: number;
  length: number;
  lines: number;
  fields: number;
  clocks: number;
  firstLines: number[];
  exposures: number[][];
  detailed: boolean;
  hasCharge: boolean;
  width: number;
  height: number;
  fullRange: boolean;
  y: Uint8Array;
  cb: Uint8Array;
  cr: Uint8Array;
}

/** For each pin, runs of [first edge, last edge, level after]. */
type Traces = Record<string, number[][]>;

interface Charge {
  at: number;
  fullWell: number;
  stagesBelow: number;
  cellsBetween: number;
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

interface Lesson {
  name: string;
  text: string;
  question: string;
  choices: string[];
  look: Record<string, string>;
  change: Record<string, string>;
  after: string;
}

interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}
