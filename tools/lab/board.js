// Keeps the state in step with the board. Whatever changes the board or its frame waits its turn.
import {call, complain} from "./api.js";
import {announce, setView, state} from "./state.js";

const CCD_PINS = ["HD", "VD", "XV1", "XV2", "XV3", "XV4", "XSG1", "XSUB", "H1", "RG", "SHP", "SHD"];
const SENSOR_PINS = ["VD", "HD", "AVF", "AVH", "PCLK", "D7", "D6", "D0", "SCL", "SDA"];

let queue = Promise.resolve();
let waiting = 0;

/** @param {() => Promise<unknown>} work */
export function inTurn(work) {
  document.body.setAttribute("aria-busy", String(++waiting > 0));
  queue = queue.then(work).catch(complain).then(() => {
    document.body.setAttribute("aria-busy", String(--waiting > 0));
  });
  return queue;
}

/** @param {string} base64 */
function decode(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let n = 0; n < text.length; ++n) bytes[n] = text.charCodeAt(n);
  return bytes;
}

async function readValues() {
  const {values, paused} = await call("lab.values");
  Object.assign(state, {values, paused});
  announce("values");
}

export async function capture() {
  const reply = await call("lab.capture");
  const resized = !state.frame || state.frame.length !== reply.length;
  state.frame = {...reply, y: decode(reply.y), cb: decode(reply.cb), cr: decode(reply.cr)};
  if (resized) {
    state.cursor = Math.round(reply.length / 4);
    setView(0, reply.length);
  }
  announce("frame");
  await readValues();
}

export async function pause() {
  if (state.paused && state.frame && state.frame.detailed) return;
  await call("pause");
  await capture();
}

export async function resume() {
  await call("resume");
  await readValues();
}

/**
 * A paused board runs on until the change shows.
 * @param {string} [settling]
 */
export async function showChange(settling = "2 frames") {
  if (state.paused) await call("step", {time: settling});
  await capture();
}

/** @param {Record<string, string | number>} values @param {string} [settling] */
export function change(values, settling) {
  return inTurn(async () => {
    await call("set", {values}).finally(readValues);
    await showChange(settling);
  });
}

export async function loadBoard() {
  state.board = await call("lab.describe");
  const names = state.board.pins.map((pin) => pin.name);
  const usual = names.includes("AVH") ? SENSOR_PINS : CCD_PINS;
  Object.assign(state, {frame: null, pins: usual.filter((pin) => names.includes(pin))});
  announce("board");
  await readValues();
}

/** Only a visible page asks for frames. A paused board is never moved on unasked. */
export async function keepWatching() {
  if (!document.hidden && waiting === 0) {
    await inTurn(async () => {
      await readValues();
      if (!state.paused || !state.frame) await capture();
    });
  }
  setTimeout(keepWatching, 200);
}
