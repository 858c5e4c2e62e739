// Keeps the state in step with the board. Whatever changes the board or its frame waits its turn.
import {call, complain, decode, Refusal} from "./api.js";
import {announce, hasPixelRateLane, openLesson, setView, state} from "./state.js";

let queue = Promise.resolve();
let waiting = 0;

export const handlers = {
  /** The seat has gone, or another tab has given it another board. */
  unseated: () => {},
};

/** @param {unknown} problem */
function report(problem) {
  if (problem instanceof Refusal && problem.unseated) handlers.unseated();
  else complain(problem);
}

/** @param {() => Promise<unknown>} work */
export function inTurn(work) {
  document.body.setAttribute("aria-busy", String(++waiting > 0));
  queue = queue.then(work).catch(report).then(() => {
    document.body.setAttribute("aria-busy", String(--waiting > 0));
  });
  return queue;
}

export function isBusy() {
  return waiting > 0;
}

/** @returns {Promise<boolean>} Whether awaited traffic has come. */
export async function readValues() {
  const {values, paused, caught} = await call("lab.values");
  Object.assign(state, {values, paused});
  announce("values");
  return caught;
}

/** The pixel-rate pins are most of the work, so a frame has them only if they are to be seen. */
function needsDetail() {
  return state.mode !== "run" && hasPixelRateLane();
}

/** @param {object} [which] */
export async function capture(which = {detailed: needsDetail()}) {
  const reply = await call("lab.capture", which);
  const {values, paused} = await call("lab.values");
  const resized = !state.frame || state.frame.length !== reply.length;
  const frame = {...reply, y: decode(reply.y), cb: decode(reply.cb), cr: decode(reply.cr), values};
  Object.assign(state, {frame, values, paused});
  if (resized) {
    state.cursor = Math.round(reply.length / 4);
    setView(0, reply.length);
  }
  announce("frame");
  announce("values");
}

/** A frame with a host's traffic in it cannot be had again, and stays. */
export async function addDetail() {
  const {frame} = state;
  if (!frame || (needsDetail() && !frame.detailed && frame.trigger === null)) await capture();
}

/** @param {"run" | "slow" | "hold"} mode */
export function setMode(mode) {
  state.mode = mode;
  announce("mode");
}

/** @param {"hold" | "slow"} [mode] */
export async function pause(mode = "hold") {
  if (!state.paused) await call("pause");
  state.paused = true;
  setMode(mode);
  await addDetail();
}

export async function resume() {
  await call("resume");
  state.paused = false;
  setMode("run");
}

/** For a board of one's own, until the camera has found its exposure. The shared one moves least. */
export function settlingTime() {
  const lesson = openLesson();
  if (lesson && lesson.tools && lesson.after) return lesson.after;
  return state.place.home || state.board.settling < 0.1 ? "2 frames" : `${state.board.settling} s`;
}

/**
 * A paused board runs on until the change shows.
 * @param {string} [settling] Empty if the next frame shows it.
 */
export async function showChange(settling = settlingTime()) {
  if (settling) await (state.paused ? call("step", {time: settling}) : call("wait", {time: "1 frame"}));
  await capture();
}

/** @param {Values} values */
export async function setValues(values) {
  await call("set", {values, order: Object.keys(values)});
  const others = state.place.changes.filter(([name]) => !(name in values));
  state.place.changes = [...others, ...Object.entries(values).map(([name, value]) => [name, String(value)])];
}

/** @param {Values} values @param {string} [settling] */
export function change(values, settling) {
  return inTurn(async () => {
    await setValues(values).finally(readValues);
    await showChange(settling);
  });
}

export async function loadBoard() {
  const board = await call("lab.describe");
  const traces = {frame: null, traces: {}, words: {}};
  Object.assign(state, {board, frame: null, overview: null, traces, pins: []});
  setMode("hold");
  announce("board");
  await readValues();
}
