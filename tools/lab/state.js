// What all views share: the board, one captured frame, and the one time cursor in it.

export const state = {
  /** @type {BoardDescription} */
  board: {board: "", pins: [], settings: [], registers: []},
  /** @type {Record<string, number | string>} */
  values: {},
  /** @type {Frame | null} */
  frame: null,
  paused: false,
  cursor: 0,
  view: {from: 0, to: 1},
  /** @type {string[]} */
  pins: [],
  /** The pixel at which the charge view's patch begins. */
  patch: {column: 93, row: 0},
};

/** @typedef {"board" | "values" | "frame" | "cursor" | "view"} Topic */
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
  const row = (line - frame.firstLines[field]) * frame.fields + field;
  return row >= 0 && row < frame.height ? row : -1;
}

/** @param {number} from @param {number} span */
export function setView(from, span) {
  if (!state.frame) return;
  const width = clamp(span, periods(state.frame).clock, state.frame.length);
  const start = clamp(from, 0, state.frame.length - width);
  state.view = {from: start, to: start + width};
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
