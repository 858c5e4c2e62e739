// The picture, with the line that is being read.
import {colours, Sheet} from "./canvas.js";
import {byId} from "./dom.js";
import {shutter} from "./format.js";
import {announce, clamp, on, periods, rowAt, setCursor, state} from "./state.js";

const image = document.createElement("canvas");

/**
 * BT.601, or the MB86S02's analogue scaling.
 * @param {Frame} frame
 */
function develop({width, height, y, cb, cr, fullRange}) {
  const [black, gain, toRed, toBlue] = fullRange ? [0, 1, 1.14, 2.032] : [16, 1.164, 1.596, 2.017];
  const pixels = new ImageData(width, height);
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
    sheet.line([[0, y], [sheet.width, y]], colours.paper, 3);
    sheet.line([[0, y], [sheet.width, y]], colours.cursor, 1.5);
  }
  if (!frame.hasCharge) return;
  const x = box.x + state.patch.column / frame.width * box.width;
  const patch = {x: x - 4, y: box.y + state.patch.row / frame.height * box.height - 4, width: 10, height: 10};
  sheet.frame(patch, colours.paper, 4);
  sheet.frame(patch, colours.accent, 2);
}

export function startPicture() {
  const sheet = new Sheet("picture", paint);
  on(["frame"], () => state.frame && develop(state.frame));
  on(["board", "frame", "cursor", "values"], sheet.redraw);
  // A click moves the patch there, and the cursor to the line that reads that row.
  sheet.canvas.onclick = (event) => {
    const {frame} = state;
    if (!frame) return;
    const box = fit(sheet);
    const column = Math.round(clamp((event.offsetX - box.x) / box.width, 0, 1) * (frame.width - 1));
    const row = Math.round(clamp((event.offsetY - box.y) / box.height, 0, 1) * (frame.height - 1));
    state.patch = {column, row};
    const line = frame.firstLines[row % frame.fields] + Math.floor(row / frame.fields);
    setCursor((line - 0.5) * periods(frame).line);
    announce("cursor");
  };
}
