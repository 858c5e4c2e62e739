// A whole CCD in miniature. Each photodiode and packet is one of the real chip's, where it really is.
import {colours, filterColour, photodiodeColour} from "./canvas.js";
import {clamp, periods, place, state, timeOfRow} from "./state.js";
import {isHurrying} from "./tour.js";

/** @typedef {import("./canvas.js").Sheet} Sheet */

/**
 * The recorded moments around the cursor, and how far the charge has got from one to the next.
 * @param {Overview} overview
 */
function momentAt({frame, moments, readouts}) {
  const later = moments.findIndex(({at}) => at > state.cursor);
  const next = later < 0 ? moments.length - 1 : later;
  const last = later < 0 ? next : Math.max(next - 1, 0);
  const reading = readouts.some(([from, to]) => state.cursor >= from && state.cursor < to);
  // Rows move only while the horizontal register rests, in the last twelfth before a moment.
  const window = reading ? moments[next].at - moments[last].at : periods(frame).line / 12;
  const isNewCount = Math.abs(moments[next].travel - moments[last].travel) > 4;
  const share = isNewCount ? 0 : clamp(1 - (moments[next].at - state.cursor) / window, 0, 1);
  return {last, next, share, reading};
}

/** @param {Sheet} sheet @param {number} x @param {number} y @param {number} radius @param {string} colour */
function paintPacket(sheet, x, y, radius, colour) {
  if (radius < 0.6) return;
  sheet.faded(0.25, () => sheet.dot(x, y, 1.35 * radius, colour));
  sheet.dot(x, y, radius, colour);
}

/** @param {Sheet} sheet @param {Box} box @param {number} level @param {string} filter */
function paintPhotodiode(sheet, {x, y, width, height}, level, filter) {
  const colour = photodiodeColour(filter);
  sheet.faded(filter === colours.charge ? 0.1 : 0.25, () => sheet.fill(x, y, width, height, colour));
  sheet.faded(Math.min(0.45 + level, 1), () => sheet.fill(x, y + height * (1 - level), width, height * level, colour));
}

/**
 * The charge that nine in ten of the photodiodes stay below, at the frame's first readout.
 * @param {Overview} overview
 */
function brightOnes({moments, readouts, photodiodes}) {
  const size = photodiodes.length / moments.length;
  const before = Math.max(moments.findIndex(({at}) => readouts.length && at >= readouts[0][0] - 1), 0);
  return photodiodes.slice(before * size, (before + 1) * size).sort()[Math.floor(0.9 * size)];
}

/** @param {Overview} overview @param {ReturnType<typeof momentAt>} moment @param {boolean} hurrying */
function storyOf({frame, moments, readouts, packets, shiftClock}, {last, reading}, hurrying) {
  const {line} = periods(frame);
  const size = packets.length / moments.length;
  const isEmpty = packets.subarray(last * size, (last + 1) * size).every((code) => code < 8);
  const isSoon = readouts.some(([from]) => from > state.cursor && from - state.cursor < 10 * line);
  const exposing = frame.exposures.some(([from, to]) => state.cursor >= from && state.cursor < to);
  const meanwhile = exposing ? "Meanwhile light fills the photodiodes again."
    : "Meanwhile the shutter keeps draining the photodiodes.";
  const ahead = Math.min(last + 4, moments.length - 1);
  const way = moments[ahead].travel - moments[ahead - 4].travel;
  if (reading) return ["Readout.", "All photodiodes empty at once into the covered columns beside them."];
  if (isSoon) return ["Light has filled the photodiodes.", "The brighter the spot, the more charge."];
  if (!readouts.length) return ["No readout in this frame.", "The charge stays in the photodiodes."];
  if (way <= 0 && way > -9) return ["The rows are not coming down.", "Charge does not get to the output."];
  if (isEmpty && hurrying) return ["The columns are empty.", meanwhile];
  if (hurrying) return ["Rows step down,", `one in each line. ${meanwhile}`];
  const {clock} = place(frame, state.cursor);
  if (clock < shiftClock) return ["A row drops", "into the horizontal register at the bottom."];
  return moments[last].shifts ? ["Pixels leave,", "one packet after another, and each becomes a dot of the picture."]
    : ["The horizontal register stands still,", "so no pixel leaves."];
}

/**
 * The lens turns the scene over, so the picture's top row lies at the bottom, and leaves first.
 * @param {Sheet} sheet @param {Overview} overview @param {Box} box
 * @returns {import("./sensor.js").Drawn}
 */
export function paintCcd(sheet, overview, box) {
  const {frame, columns, rows, stages, stageCount, moments, readouts, shiftClock, firstClock} = overview;
  const {line, clock} = periods(frame);
  const moment = momentAt(overview);
  const {last, next, share} = moment;
  const hurrying = isHurrying();
  const [pitch, rowPitch] = [box.width / columns.length, box.height / (rows.length + 1.4)];
  const floor = box.y + rows.length * rowPitch;
  const outputY = floor + 0.85 * rowPitch;
  const largest = Math.min(0.25 * pitch, 0.4 * rowPitch);
  // A colour camera amplifies, and works far below a full well.
  const full = frame.cb.length ? clamp(1.3 * brightOnes(overview), 110, 255) : 255;
  const channelX = (/** @type {number} */ across) => box.x + (across + 0.77) * pitch;
  /** @param {number} stage From -1, which is the horizontal register. */
  const yOf = (stage) => {
    const beyond = stage - stages[0];
    const height = 0.5 + beyond / (beyond > 0 ? stages[1] - stages[0] : 2 * stages[0]);
    const y = floor - height * rowPitch;
    return stage >= 0 ? y : y + (y - outputY) * stage;
  };
  /** @param {Uint8Array} codes @param {number} index @param {number} [part] */
  const levelOf = (codes, index, part = share) => {
    const size = codes.length / moments.length;
    return Math.min(((1 - part) * codes[last * size + index] + part * codes[next * size + index]) / full, 1);
  };

  sheet.fill(box.x, box.y, box.width, box.height, colours.silicon);
  sheet.fill(box.x, outputY - 0.45 * rowPitch, box.width, 0.9 * rowPitch, colours.channel);
  columns.forEach((_, across) =>
    sheet.fill(channelX(across) - 0.17 * pitch, box.y, 0.34 * pitch, outputY - box.y, colours.channel));

  const travel = (1 - share) * moments[last].travel + share * moments[next].travel;
  const filters = rows.map((row) => [0, 1].map((column) => filterColour(frame, column, row)));
  rows.forEach((_, up) => {
    const stage = ((stages[up] - travel + 1) % stageCount + stageCount) % stageCount - 1;
    columns.forEach((column, across) => {
      const index = up * columns.length + across;
      const colour = filters[up][column & 1];
      const cell = {x: box.x + (across + 0.05) * pitch, y: floor - (up + 0.92) * rowPitch,
        width: 0.5 * pitch, height: 0.84 * rowPitch};
      paintPhotodiode(sheet, cell, levelOf(overview.photodiodes, index), colour);
      const slide = moment.reading ? (1 - share) * 0.47 * pitch : 0;
      const level = levelOf(overview.packets, index, stage < 0 ? 0 : share);
      paintPacket(sheet, channelX(across) - slide, yOf(stage), largest * Math.min(1.5 * level, 1.15), colour);
    });
  });

  // The row in the horizontal register: in a hurry there is a new one in each frame of the screen.
  const lineStart = Math.floor((state.cursor + 2) / line) * line;
  const clocks = (state.cursor - lineStart) / clock;
  const field = lineStart >= timeOfRow(frame, 0, 1) ? 1 : 0;
  const up = rows.findIndex((row) => Math.abs(timeOfRow(frame, row, field) - lineStart) < line / 2);
  if (!hurrying && clocks >= shiftClock) {
    // The last of the picture's pixels leaves as the line ends.
    const shifted = moments[last].shifts ? (clocks - shiftClock) / (frame.clocks - shiftClock) : 0;
    columns.forEach((column, across) => {
      const x = channelX(across) - shifted * box.width;
      const colour = up < 0 ? colours.dusk : filters[up][column & 1];
      const level = levelOf(overview.horizontal, across, 0);
      if (x > box.x) paintPacket(sheet, x, outputY, largest * Math.min(1.5 * level, 1.15), colour);
    });
  }

  // Each readout begins the picture anew.
  const begun = readouts.filter(([, to]) => to <= state.cursor).length;
  const building = readouts.length === 2 ? (begun + 1) % 2 : field;
  const now = state.cursor + (readouts.length === 2 && begun === 0 ? frame.length : 0);
  const hasLeft = (/** @type {number} */ across, /** @type {number} */ down) =>
    now >= timeOfRow(frame, rows[down], building) + (firstClock + columns[across]) * clock;
  const all = `the CCD's ${frame.width} × ${frame.height} pixels`;
  const captions = [`${all}, upside down behind the lens`, all];
  return {columns, rows, hasLeft, outputY, captions, story: storyOf(overview, moment, hurrying)};
}
