// Beside the chip: one column's potential wells, and the output waveform.
import {colours} from "./canvas.js";
import {periods} from "./state.js";

/** @typedef {import("./canvas.js").Sheet} Sheet */

/** @param {Sheet} sheet @param {Charge} now @param {Box} box */
export function paintWells(sheet, now, box) {
  const {em} = sheet;
  sheet.text("Wells down a column →", box.x, box.y + em, "left", colours.ink);
  const gates = [...now.vertical].reverse().flatMap((columns) => columns[0]);
  const width = box.width / gates.length;
  const rim = box.y + 2.8 * em;
  const floor = box.y + box.height - 1.8 * em;
  const isWell = (/** @type {number} */ n) => n >= 0 && n < gates.length && now.wells[n % 4];
  const outline = [];
  for (let n = 0; n < gates.length; ++n) {
    // The model books a packet under one gate, but it lies across its whole well.
    let [first, last] = [n, n];
    while (isWell(n) && isWell(first - 1)) --first;
    while (isWell(n) && isWell(last + 1)) ++last;
    const electrons = gates.slice(first, last + 1).reduce((sum, one) => sum + one) / (last + 1 - first);
    const y = isWell(n) ? floor : rim;
    const depth = Math.min(Math.sqrt(electrons / now.fullWell), 1) * (isWell(n) ? floor - rim : 0.6 * em);
    const x = box.x + n * width;
    sheet.fill(x, y, width + 0.5, floor + 3 - y, colours.rule);
    sheet.fill(x, y - depth, width + 0.5, depth, colours.accent);
    outline.push([x, y], [x + width, y]);
    sheet.text(String(n % 4 + 1), x + width / 2, floor + em, "center");
  }
  sheet.line(outline, colours.ink, 1.5);
}

/** @param {Sheet} sheet @param {Charge} now @param {Frame} frame @param {Box} box */
export function paintOutput(sheet, now, frame, box) {
  const {em} = sheet;
  const last = (/** @type {string} */ pin) => now.output.filter(({sample}) => sample === pin).pop();
  const [empty, full] = [last("SHP"), last("SHD")];
  const signal = empty && full ? `SHP − SHD = ${Math.round(empty.millivolts - full.millivolts)} mV` : "";
  sheet.text("Output", box.x, box.y + em, "left", colours.ink);
  const brief = signal.replace(/.*= /, "");
  sheet.text(sheet.fits(signal, box.width - 5 * em) ? signal : brief, box.x + box.width, box.y + em, "right");
  const span = 4 * periods(frame).clock;
  const xOf = (/** @type {number} */ at) => box.x + box.width * Math.max(1 - (now.at - at) / span, 0);
  const yOf = (/** @type {number} */ millivolts) =>
    box.y + 2.2 * em + (300 - millivolts) / 1300 * (box.height - 3 * em);
  sheet.line([[box.x, yOf(0)], [box.x + box.width, yOf(0)]], colours.rule);
  sheet.line(now.output.flatMap(({at, millivolts}, n) => {
    const until = n + 1 < now.output.length ? now.output[n + 1].at : now.at;
    return [[xOf(at), yOf(millivolts)], [xOf(until), yOf(millivolts)]];
  }), colours.accent, 1.5);
  for (const {at, millivolts, sample} of now.output) {
    if (!sample || now.at - at > span) continue;
    const [x, y] = [xOf(at), yOf(millivolts)];
    if (sample === "SHP") sheet.dot(x, y, 4, colours.ink);
    else sheet.fill(x - 4, y - 4, 8, 8, colours.warm);
    const labelled = box.width > 15 * em && empty && full && (at === empty.at || at === full.at);
    if (labelled) sheet.text(sample, x + em, y + (sample === "SHP" ? 1.1 : 2.1) * em, "right", colours.ink);
  }
  sheet.fill(box.x + box.width, box.y + 2 * em, 2, box.height - 2.6 * em, colours.cursor);
}
