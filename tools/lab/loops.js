// Auto exposure and white balance over time: what they set, and what that does to the picture.
import {colours, Sheet} from "./canvas.js";
import {shutter} from "./format.js";
import {on, state} from "./state.js";

const SECONDS = 20;

/** @type {Record<string, number>[]} */
let history = [];

/** @param {Uint8Array} plane @param {number} zero */
function mean(plane, zero) {
  let sum = 0;
  for (let n = 0; n < plane.length; n += 7) sum += plane[n] - zero;
  return plane.length ? sum / Math.ceil(plane.length / 7) : 0;
}

function remember() {
  const {frame, values} = state;
  if (!frame || (history.length && history[history.length - 1].time === frame.start)) return;
  history = history.filter(({time}) => time > frame.start - SECONDS);
  history.push({
    time: frame.start,
    shutter: Math.log10(Math.max(Number(values.exposure), 1e-5)),
    gain: Number(values.gain || 0),
    luma: frame.fullRange ? mean(frame.y, 0) / 2.55 : mean(frame.y, 16) / 2.19,
    blue: mean(frame.cb, 128),
    red: mean(frame.cr, 128),
  });
}

/** @param {Sheet} sheet */
function paint(sheet) {
  if (!history.length) return;
  if (history.length < 2 && state.mode !== "run") return sheet.notice("Press Run, and change the light.");
  const now = history[history.length - 1];
  const strips = [
    {title: "Shutter", keys: ["shutter"], low: -5, high: 0, reading: shutter(10 ** now.shutter)},
    {title: "Gain", keys: ["gain"], low: -5, high: 35, reading: `${now.gain.toFixed(1)} dB`},
    {title: "Brightness", keys: ["luma"], low: 0, high: 110, reading: `${now.luma.toFixed(0)}%`},
    {title: "Cast: R ─ B ┄", keys: ["red", "blue"], low: -40, high: 40,
      reading: `R ${Math.round(now.red)}, B ${Math.round(now.blue)}`},
  ].filter(({keys}) => Number.isFinite(now[keys[0]]));  // A board need not tell of its exposure.
  const {em} = sheet;
  const pitch = (sheet.height - 2 * em) / strips.length;
  const x = 9 * em;
  const width = sheet.width - x - em;
  const seconds = Math.max(Math.ceil((now.time - history[0].time) / 5), 1) * 5;
  strips.forEach(({title, keys, low, high, reading}, n) => {
    const [y, height] = [0.5 * em + n * pitch, pitch - 0.5 * em];
    sheet.fill(x, y, width, height, colours.shade);
    sheet.text(title, 0.7 * em, y + height / 2 - 0.7 * em);
    sheet.text(reading, 0.7 * em, y + height / 2 + 0.7 * em, "left", colours.ink);
    keys.forEach((key, second) => {
      const points = history.map((point) => [x + width * (1 - (now.time - point.time) / seconds),
        y + height * Math.min(Math.max((high - point[key]) / (high - low), 0), 1)]);
      const colour = key === "red" ? colours.warm : colours.accent;
      sheet.line(points, colour, 2, second ? [5, 3] : []);
      sheet.dot(x + width, points[points.length - 1][1], 3, colour);
    });
  });
  sheet.text(`${seconds} s ago`, x, sheet.height - em);
  sheet.text("now", x + width, sheet.height - em, "right");
}

export function startLoops() {
  const sheet = new Sheet("loops", paint);
  on(["board"], () => { history = []; });
  on(["values"], remember);
  on(["values"], sheet.redraw);
}
