// The picture, with the line that is being read.
import {colours, Sheet} from "./canvas.js";
import {byId, shownTab} from "./dom.js";
import {shutter} from "./format.js";
import {clamp, on, periods, rowAt, setCursor, state, timeOfRow} from "./state.js";

export const image = document.createElement("canvas");
let pixels = new ImageData(1, 1);

/**
 * BT.601, or the analogue scaling of U and V.
 * @param {Frame} frame
 */
function develop({width, height, y, cb, cr, fullRange}) {
  const [black, gain, toRed, toBlue] = fullRange ? [0, 1, 1.14, 2.032] : [16, 1.164, 1.596, 2.017];
  pixels = new ImageData(width, height);
  const out = pixels.data;
  for (let n = 0; n < y.length; ++n) {
    const luma = gain * (y[n] - black);
    const red = cr.length ? toRed * (cr[n >> 1] - 128) : 0;
    const blue = cb.length ? toBlue * (cb[n >> 1] - 128) : 0;
    out[4 * n] = luma + red;
    out[4 * n + 1] = luma - 0.509 * red - 0.194 * blue;
    out[4 * n + 2] = luma + blue;
    out[4 * n + 3] = 255;
  }
  Object.assign(image, {width, height});
  /** @type {CanvasRenderingContext2D} */ (image.getContext("2d")).putImageData(pixels, 0, 0);
}

/**
 * Red, green and blue of the picture.
 * @param {number} column @param {number} row
 */
export function pixelAt(column, row) {
  const at = 4 * (row * pixels.width + column);
  return [...pixels.data.subarray(at, at + 3)];
}

/** @param {Sheet} sheet @returns {Box} */
function fit(sheet) {
  const width = Math.min(sheet.width - 16, (sheet.height - 16) * 4 / 3);
  return {x: (sheet.width - width) / 2, y: (sheet.height - width * 3 / 4) / 2, width, height: width * 3 / 4};
}

/** @param {Sheet} sheet */
function paint(sheet) {
  const {frame} = state;
  if (!frame) return sheet.notice("Waiting for a frame");
  const box = fit(sheet);
  sheet.pen.imageSmoothingQuality = "high";
  sheet.pen.drawImage(image, box.x, box.y, box.width, box.height);
  sheet.frame(box, colours.quiet);
  const row = rowAt(frame, state.cursor);
  const exposure = "exposure" in state.values ? `exposure ${shutter(Number(state.values.exposure))} · ` : "";
  byId("picture-note").textContent = exposure + (row < 0 ? "between fields" : `reading row ${row}`);
  if (row >= 0) {
    const y = box.y + (row + 0.5) / frame.height * box.height;
    // On a running picture, a line that stands still would look like a fault.
    const reach = state.mode === "run" ? box.x : sheet.width / 2;
    for (const x of [0, sheet.width - reach]) sheet.fill(x, y - 0.75, reach, 1.5, colours.cursor);
  }
  if (!frame.hasCharge || shownTab("panel") !== "charge") return;
  const x = box.x + state.patch.column / frame.width * box.width;
  const patch = {x: x - 4, y: box.y + state.patch.row / frame.height * box.height - 4, width: 10, height: 10};
  sheet.frame(patch, colours.paper, 4);
  sheet.frame(patch, colours.accent, 2);
}

/**
 * Moves the close-up there, and the cursor to the line that reads that row.
 * @param {Frame} frame @param {number} x @param {number} y
 */
function pointAt(frame, x, y) {
  const [column, row] = [Math.round(clamp(x, 0, frame.width - 1)), Math.round(clamp(y, 0, frame.height - 1))];
  state.patch = {column, row};
  setCursor(timeOfRow(frame, row, row % frame.fields) + periods(frame).line / 2);
}

export function startPicture() {
  const sheet = new Sheet("picture", paint);
  on(["frame"], () => state.frame && develop(state.frame));
  on(["board", "frame", "cursor", "values", "tab"], sheet.redraw);
  sheet.canvas.onclick = ({offsetX, offsetY}) => {
    const {frame} = state;
    const {x, y, width, height} = fit(sheet);
    if (frame) pointAt(frame, (offsetX - x) / width * frame.width, (offsetY - y) / height * frame.height);
  };
  sheet.canvas.onkeydown = (event) => {
    /** @type {Record<string, number[]>} */
    const ways = {ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1]};
    if (!state.frame || !(event.key in ways)) return;
    event.preventDefault();
    const [across, down] = ways[event.key].map((way) => way * (event.shiftKey ? 1 : 16));
    pointAt(state.frame, state.patch.column + across, state.patch.row + down);
  };
}
