// Draws the logic analyser.
import {colours} from "./canvas.js";
import {periods, shownLanes, state} from "./state.js";

/** @typedef {import("./canvas.js").Sheet} Sheet */

/** @param {Sheet} sheet */
export function layout(sheet) {
  const left = (shownLanes().some(({name}) => name.length > 6) ? 6.5 : 4.6) * sheet.em;
  const top = 1.9 * sheet.em;
  const width = sheet.width - left - 8;
  const {from, to} = state.view;
  return {
    left, top, width,
    pitch: Math.min((sheet.height - top - 1.2 * sheet.em) / shownLanes().length, 5 * sheet.em),
    xOf: (/** @type {number} */ time) => left + (time - from) / (to - from) * width,
    timeOf: (/** @type {number} */ x) => from + (x - left) / width * (to - from),
  };
}

/**
 * 1, 2 or 5 times a power of ten.
 * @param {number} least
 */
function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(Math.max(least, 1)));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) || 10);
}

/**
 * Line numbers; and clocks within the line, once there is room.
 * @param {Sheet} sheet @param {Frame} frame
 */
function paintRuler(sheet, frame) {
  const {top, width, xOf} = layout(sheet);
  const {line, clock} = periods(frame);
  const {from, to} = state.view;
  const room = (to - from) / width * 7 * sheet.em;
  /** @param {number} time @param {string} label @param {string} colour */
  const tick = (time, label, colour) => {
    sheet.fill(Math.round(xOf(time)), 4, 1, sheet.height, colours.rule);
    sheet.text(label, xOf(time) + 4, top / 2, "left", colour);
  };
  const lines = roundStep(room / line);
  const clocks = roundStep(room / clock);
  for (let n = Math.floor(from / line) + 1; (n - 1) * line <= to; ++n) {
    if (n % lines === 0 || n === 1) tick((n - 1) * line, `line ${n}`, colours.ink);
    for (let c = clocks; (frame.clocks - c) * clock > 0.8 * room; c += clocks) {
      const time = (n - 1) * line + c * clock;
      if (time >= from && time <= to) tick(time, `clock ${c}`, colours.quiet);
    }
  }
}

/** @param {Sheet} sheet @param {number[][]} runs @param {number} high @param {number} low */
function paintTrace(sheet, runs, high, low) {
  const {xOf} = layout(sheet);
  const points = [];
  let y = runs[0][2] ? high : low;
  for (const [n, [first, last, level]] of runs.entries()) {
    points.push([xOf(first), y]);
    // Edges too close to tell apart become a block.
    const block = Math.max(xOf(last) - xOf(first), 1.5);
    if (last > first) sheet.fill(xOf(first), high, block, low - high, block > 3 ? colours.pale : colours.accent);
    y = level ? high : low;
    points.push([xOf(n > 0 ? first : last), y], [xOf(last), y]);
  }
  sheet.line([...points, [sheet.width, y]], colours.accent, 1.5);
}

/** @param {Sheet} sheet @param {Word[]} words @param {number} high @param {number} low */
function paintWords(sheet, words, high, low) {
  const {left, xOf} = layout(sheet);
  const middle = (high + low) / 2;
  sheet.fill(left, middle, sheet.width, 1, colours.rule);
  for (const {from, to, text} of words) {
    const [start, end] = [Math.max(xOf(from), left - 5), Math.min(xOf(to), sheet.width + 5)];
    const width = end - start;
    if (from === to) {
      sheet.dot(start, middle, 0.7 * sheet.em, colours.ink);
      sheet.text(text === "start" ? "S" : "P", start, middle + 1, "center", colours.paper);
    } else if (!text || width < 4) {
      sheet.fill(start, high, Math.max(width, 1.5), low - high, text ? colours.accent : colours.pale);
    } else {
      const tip = Math.min(4, width / 2);
      const colour = /NACK|no stop/.test(text) ? colours.cursor : colours.accent;
      sheet.fill(start + 1, high, width - 2, low - high, colours.paper);
      sheet.line([[start, middle], [start + tip, high], [end - tip, high], [end, middle], [end - tip, low],
        [start + tip, low], [start, middle]], colour, 1.2);
      const short = text.endsWith("ACK") ? text[0] : text.slice(0, 2);
      const label = [text, short].find((one) => sheet.fits(one, width - 3));
      if (label) sheet.text(label, (start + end) / 2, middle + 1, "center", colours.ink);
    }
  }
}

/** @param {Sheet} sheet @param {Record<string, number | null>} marks @param {string} chosen */
export function paintAnalyser(sheet, marks, chosen) {
  const {frame, traces: {traces, words}} = state;
  const lanes = shownLanes().map(({name}) => name);
  if (!frame) return;
  const {left, top, pitch, xOf} = layout(sheet);
  for (const [from, to] of frame.exposures) {
    const start = Math.max(xOf(from), left);
    const width = Math.min(xOf(to), sheet.width) - start;
    if (width > 0) sheet.fill(start, top, width, sheet.height, colours.exposure);
    if (width > 6 * sheet.em) sheet.text("exposure", start + 6, sheet.height - 0.7 * sheet.em, "left", colours.warm);
  }
  paintRuler(sheet, frame);
  lanes.forEach((pin, n) => {
    const y = top + n * pitch;
    if (pin in traces) paintTrace(sheet, traces[pin], y + 0.22 * pitch, y + 0.82 * pitch);
    if (pin in words) paintWords(sheet, words[pin], y + 0.12 * pitch, y + 0.88 * pitch);
  });
  for (const [name, time] of Object.entries(marks)) {
    if (time === null) continue;
    sheet.line([[xOf(time), 0], [xOf(time), sheet.height]], colours.ink, 1, [4, 3]);
    sheet.fill(xOf(time) - 1.4 * sheet.em, sheet.height - 1.4 * sheet.em, 1.4 * sheet.em, top, colours.ink);
    sheet.text(name, xOf(time) - 0.7 * sheet.em, sheet.height - 0.6 * sheet.em, "center", colours.paper);
  }
  sheet.fill(xOf(state.cursor) - 1, top - 4, 2, sheet.height, colours.cursor);
  sheet.dot(xOf(state.cursor), top - 3, 4, colours.cursor);

  sheet.fill(0, 0, left - 1, sheet.height, colours.paper);
  lanes.forEach((pin, n) => {
    if (pin === chosen) sheet.fill(0, top + n * pitch, left - 1, pitch, colours.shade);
    sheet.text(pin, left - 8, top + (n + 0.55) * pitch, "right", colours.ink);
  });
}
