// A CMOS sensor's rolling shutter: one line resets the rows, and another reads them an exposure later.
import {colours} from "./canvas.js";
import {duration} from "./format.js";
import {pixelAt} from "./picture.js";
import {periods, state, timeOfRow} from "./state.js";

/** @typedef {import("./canvas.js").Sheet} Sheet */

const [COLUMNS, ROWS] = [24, 18];
const BAYER = ["#ff6b6b", "#5ee27a", "#6ba4ff"];

/**
 * Each cell is shaded by the picture's value there, and by how far its row's exposure has got.
 * @param {Sheet} sheet @param {Frame} frame @param {Box} box
 * @returns {import("./sensor.js").Drawn}
 */
export function paintCmos(sheet, frame, box) {
  const {em} = sheet;
  const spread = (/** @type {number} */ count, /** @type {number} */ size) =>
    Array.from({length: count}, (_, n) => Math.floor((n + 0.5) / count * size));
  const [columns, rows] = [spread(COLUMNS, frame.width), spread(ROWS, frame.height)];
  const array = {...box, height: box.height - 1.8 * em};
  const [width, height] = [array.width / COLUMNS, array.height / ROWS];
  const ahead = (/** @type {number} */ time) => ((time % frame.length) + frame.length) % frame.length;
  const outputY = box.y + box.height - 0.7 * em;

  sheet.fill(box.x, box.y, box.width, box.height, colours.silicon);
  sheet.fill(box.x, outputY - 0.6 * em, box.width, 1.2 * em, colours.channel);
  sheet.text("an amplifier for each column", box.x + box.width / 2, outputY, "center", colours.dusk);
  rows.forEach((row, down) => {
    const gathered = Math.max(1 - ahead(timeOfRow(frame, row, 0) - state.cursor) / frame.rowExposure, 0);
    columns.forEach((column, across) => {
      const filter = down % 2 + across % 2;
      const level = Math.sqrt(gathered) * pixelAt(column, row)[filter] / 255;
      const [x, y] = [box.x + across * width + 1, box.y + down * height + 1];
      sheet.faded(0.14 + 0.86 * level, () => sheet.fill(x, y, width - 2, height - 2, BAYER[filter]));
    });
  });

  const first = timeOfRow(frame, 0, 0);
  /** @type {[string, number, string, number][]} */
  const lines = [["reset", frame.rowExposure, colours.light, 0.3], ["read", 0, colours.paper, 0.7]];
  for (const [name, lead, colour, place] of lines) {
    const share = ahead(state.cursor + lead - first) / (frame.pictureLines * periods(frame).line);
    if (share > 1) continue;
    const [x, y] = [box.x + place * box.width, box.y + share * array.height];
    sheet.fill(box.x - 3, y - 1.5, box.width + 6, 3, colour);
    sheet.fill(x - 2 * em, y - 0.7 * em, 4 * em, 1.4 * em, colour);
    sheet.text(name, x, y + 1, "center", colours.night);
  }
  return {
    columns, rows, outputY,
    captions: [`the sensor's ${frame.width} × ${frame.height} pixels`],
    hasLeft: (_, down) => state.cursor >= timeOfRow(frame, rows[down], 0),
    story: ["A rolling shutter.", `The reset line empties each row, and the read line follows it ${
      duration(frame.rowExposure)} later. So every row is exposed at a time of its own.`],
  };
}
