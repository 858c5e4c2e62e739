// Slow motion. For the Sensor view it is a tour of the frame: slow for the readout and for each row
// that the view shows, and quick for the lines between those.
import {capture, inTurn, setMode} from "./board.js";
import {shownTab} from "./dom.js";
import {announce, on, periods, setCursor, setView, state, timeOfRow} from "./state.js";

const SECONDS = {crossing: 10, rolling: 8, readout: 2.2, transfer: 0.3, pixels: 0.9, line: 0.028};

/** @typedef {{from: number, to: number, seconds: number}} Stretch */

/** @param {Overview} overview @returns {Stretch[]} */
function slowStretches({frame, rows, readouts, shiftClock}) {
  const {line, clock} = periods(frame);
  const ofRows = [0, 1].flatMap((field) => rows.flatMap((row) => {
    const start = timeOfRow(frame, row, field);
    const shift = start + shiftClock * clock;
    return [{from: start, to: shift, seconds: SECONDS.transfer},
      {from: shift, to: start + line, seconds: SECONDS.pixels}];
  }));
  // Half of a readout's time is spent just before it, with the photodiodes full.
  const ofReadouts = readouts.map(([from, to]) => ({from: 2 * from - to, to, seconds: SECONDS.readout}));
  return [...ofReadouts, ...ofRows].sort((one, other) => one.from - other.from);
}

/**
 * The stretch of the tour that a moment lies in.
 * @param {Overview} overview @param {number} time
 */
function stretchAt(overview, time) {
  const {length} = overview.frame;
  const next = slowStretches(overview).find(({to}) => to > time + 1);
  if (next && next.from <= time + 1) return {...next, slow: true};
  const to = next ? next.from : length;
  return {from: time, to, seconds: (to - time) / periods(overview.frame).line * SECONDS.line, slow: false};
}

function isTouring() {
  return state.mode === "slow" && shownTab("panel") === "sensor";
}

/** Whether lines are passing too quickly to be followed. */
export function isHurrying() {
  return isTouring() && state.overview !== null && !stretchAt(state.overview, state.cursor).slow;
}

/** @param {Frame} frame @param {number} seconds */
function tour(frame, seconds) {
  const {overview, view} = state;
  if (frame.hasCharge && !overview) return;
  const stretch = overview ? stretchAt(overview, state.cursor)
    : {from: 0, to: frame.length, seconds: SECONDS.rolling, slow: false};
  const step = seconds / stretch.seconds * (stretch.to - stretch.from);
  state.cursor = Math.round(Math.min(state.cursor + (step || 0), stretch.to));
  if (state.cursor >= frame.length - 1) {
    state.cursor = 0;
    if (!state.paused || !state.place.home) inTurn(() => capture());
  }
  // The analyser keeps to the line that is being shown, unless the editor has it.
  const {line} = periods(frame);
  const span = Math.max(view.to - view.from, 1.1 * line);
  const isOutside = state.cursor < view.from || state.cursor > view.to;
  if (stretch.slow && isOutside && shownTab("bench") !== "editor") {
    setView(Math.floor((state.cursor + 2) / line) * line - 0.05 * span, span);
  }
  announce("cursor");
}

/** @param {Frame} frame @param {number} seconds */
function cross(frame, seconds) {
  const {from, to} = state.view;
  const next = state.cursor + seconds / SECONDS.crossing * (to - from);
  const isEditing = shownTab("bench") === "editor";
  setCursor(isEditing && (next < from || next > to) ? from + 1 : next % frame.length);
}

/**
 * From just before a readout, when the photodiodes are full.
 * @param {boolean} zoomed Whether the analyser goes along, a line at a time.
 */
export function beginTour(zoomed) {
  const {frame} = state;
  if (!frame) return;
  const {line} = periods(frame);
  if (frame.hasCharge) {
    state.cursor = Math.max(Math.round((frame.exposures.length ? frame.exposures[0][1] : 0) - line / 8), 0);
    if (zoomed) setView(Math.floor(state.cursor / line) * line - 0.055 * line, 1.1 * line);
  }
  setMode(matchMedia("(prefers-reduced-motion: reduce)").matches ? "hold" : "slow");
}

export function startSlowMotion() {
  let moving = false;
  /** @param {number} before */
  const creep = (before) => requestAnimationFrame((time) => {
    moving = state.mode === "slow";
    if (!moving) return;
    const seconds = Math.min(Math.max(time - before, 0) / 1000, 0.1);
    if (state.frame) (isTouring() ? tour : cross)(state.frame, seconds);
    creep(time);
  });
  on(["mode"], () => {
    if (!moving) creep(performance.now());
    moving = true;
  });
}
