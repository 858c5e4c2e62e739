// Follows a board that runs, or that somebody else changes. A paused one is never moved on unasked.
import {capture, inTurn, isBusy, readValues, setMode} from "./board.js";
import {state} from "./state.js";
import {showTraffic, trafficSince} from "./traffic.js";

/** @param {Frame} frame */
function isOutOfDate(frame) {
  const {settings, pins, settling} = state.board;
  const names = [...settings, ...pins.filter(({direction}) => direction === "input")].map(({name}) => name);
  return frame.start < settling || trafficSince(frame.start)
    || names.some((name) => state.values[name] !== frame.values[name]);
}

async function look() {
  const caught = await readValues();
  const {frame, paused} = state;
  if (caught) return showTraffic();
  if (paused && state.mode === "run") setMode("hold");
  if (!paused && state.mode === "hold" && frame && frame.trigger === null) setMode("run");
  if (!frame || state.mode === "run" || (!paused && state.mode === "slow" && isOutOfDate(frame))) await capture();
}

/** Only a visible page asks, and only asking keeps its seat. */
export async function keepWatching() {
  if (!document.hidden && !isBusy() && state.board.board) await inTurn(look);
  setTimeout(keepWatching, state.mode === "run" ? 100 : state.paused ? 1000 : 400);
}
