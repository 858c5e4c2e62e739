// What all views share: the board, one captured frame, and the one time cursor in it.

export const state = {
  /** @type {Place} */
  place: {visit: 0, fresh: true, home: true, lesson: null, changes: []},
  /** @type {Lesson[]} */
  lessons: [],
  /** @type {BoardDescription} */
  board: {board: "", pins: [], lanes: [], settings: [], registers: [], port: "", settling: 0, fieldSync: [],
    opening: {lanes: [], pixelLanes: [], request: "", address: "", controls: [], editorSettings: [], editorBoard: ""}},
  /** @type {Values} */
  values: {},
  paused: false,
  /**
   * What the page does, whether or not the board is paused: take frame after frame, move the cursor
   * through one, or neither.
   * @type {"run" | "slow" | "hold"}
   */
  mode: "hold",
  /** @type {Frame | null} */
  frame: null,
  /** @type {Overview | null} */
  overview: null,
  /** @type {Traces} */
  traces: {frame: null, traces: {}, words: {}},
  cursor: 0,
  view: {from: 0, to: 1},
  /**
   * The analyser's lanes: pins, and those that read several as one.
   * @type {string[]}
   */
  pins: [],
  /** The pixel at which the close-up begins. */
  patch: {column: 93, row: 0},
};

/** @typedef {"board" | "values" | "frame" | "overview" | "traces" | "cursor" | "view" | "mode" | "tab"} Topic */
const changes = new EventTarget();

/** @param {Topic[]} topics @param {() => unknown} listener */
export function on(topics, listener) {
  for (const topic of topics) changes.addEventListener(topic, listener);
}

/** @param {Topic} topic */
export function announce(topic) {
  changes.dispatchEvent(new Event(topic));
}

/** @param {number} value @param {number} low @param {number} high */
export function clamp(value, low, high) {
  return Math.min(Math.max(value, low), high);
}

/** @param {Frame} frame */
export function periods(frame) {
  const line = frame.length / frame.lines;
  return {field: frame.length / frame.fields, line, clock: line / frame.clocks};
}

/**
 * Lines count from 1, and clocks from 0.
 * @param {Frame} frame @param {number} time
 */
export function place(frame, time) {
  const clocks = Math.min(Math.floor((time + 2) / periods(frame).clock), frame.lines * frame.clocks - 1);
  return {line: Math.floor(clocks / frame.clocks) + 1, clock: clocks % frame.clocks};
}

/**
 * The row of the picture that is being read, or -1.
 * @param {Frame} frame @param {number} time
 */
export function rowAt(frame, time) {
  const {line} = place(frame, time);
  const field = frame.fields === 2 && line >= frame.firstLines[1] ? 1 : 0;
  const row = Math.floor((line - frame.firstLines[field]) * frame.height / frame.pictureLines) + field;
  return row >= 0 && row < frame.height ? row : -1;
}

/**
 * When the line begins in which a field has this row, or the one next to it.
 * @param {Frame} frame @param {number} row @param {number} field
 */
export function timeOfRow(frame, row, field) {
  return (frame.firstLines[field] - 1 + Math.floor(row * frame.pictureLines / frame.height)) * periods(frame).line;
}

/** @returns {Lesson | undefined} */
export function openLesson() {
  return state.place.lesson === null ? undefined : state.lessons[state.place.lesson];
}

/**
 * An exercise has only its tools.
 * @param {string} name
 */
export function maySet(name) {
  const lesson = openLesson();
  return !lesson || !lesson.tools || lesson.tools.some((tool) => tool.toLowerCase() === name.toLowerCase());
}

/** @param {string} name @returns {Named | undefined} */
export function laneNamed(name) {
  return [...state.board.lanes, ...state.board.pins].find((lane) => lane.name.toLowerCase() === name.toLowerCase());
}

export function hasPixelRateLane() {
  return state.pins.map(laneNamed).some((lane) => lane && lane.pixelRate);
}

/** A frame that was taken on the run lacks the pixel-rate pins. */
export function shownLanes() {
  const lanes = /** @type {Named[]} */ (state.pins.map(laneNamed));
  return lanes.filter(({pixelRate}) => !pixelRate || (state.frame && state.frame.detailed));
}

/** With each lane of several pins replaced by those. */
export function shownPins() {
  return shownLanes().flatMap(({name, pins}) => pins || [name]);
}

/**
 * Names that the board lacks are passed over.
 * @param {string[]} names
 */
export function setLanes(names) {
  state.pins = [...new Set(names.map(laneNamed).flatMap((lane) => lane ? [lane.name] : []))];
  announce("view");
}

/** @param {number} from @param {number} span */
export function setView(from, span) {
  if (!state.frame) return;
  const width = clamp(span, periods(state.frame).clock, state.frame.length);
  const start = clamp(from, 0, state.frame.length - width);
  state.view = {from: Math.round(start), to: Math.round(start + width)};
  announce("view");
}

/**
 * The analyser follows a cursor that leaves it.
 * @param {number} time
 */
export function setCursor(time) {
  if (!state.frame) return;
  state.cursor = Math.round(clamp(time, 0, state.frame.length));
  const {from, to} = state.view;
  if (state.cursor < from || state.cursor > to) setView(state.cursor - (to - from) / 4, to - from);
  announce("cursor");
}
