// The close-up: a patch of the chip from above, one column's wells from the side, and the output.
import {call, latestOnly} from "./api.js";
import {colours, filterColour, photodiodeColour, Sheet} from "./canvas.js";
import {paintOutput, paintWells} from "./charge_side.js";
import {shownTab} from "./dom.js";
import {on, state} from "./state.js";

const SLOW_MOTION_MILLISECONDS = 80;

/** @type {Charge | null} */
let charge = null;

/**
 * A well is white and a barrier grey; the disc's area is the charge.
 * @param {Sheet} sheet @param {Box} box @param {boolean} well @param {number} share
 */
function paintCell(sheet, box, well, share) {
  sheet.fill(box.x, box.y, box.width, box.height, well ? colours.paper : "#aab3bd");
  sheet.frame(box, colours.quiet, 0.5);
  const radius = Math.sqrt(Math.min(share, 1)) * Math.min(box.width, box.height) * 0.62;
  if (radius > 0.4) sheet.dot(box.x + box.width / 2, box.y + box.height / 2, radius, colours.accent);
}

/** @param {Sheet} sheet @param {Charge} now @param {Frame} frame @param {Box} area */
function paintPixels(sheet, now, frame, area) {
  const pitch = area.width / now.vertical[0].length;
  const height = area.height / (4 * now.vertical.length);
  now.vertical.forEach((columns, stage) => columns.forEach((gates, column) => {
    const x = area.x + column * pitch;
    const top = area.y + (now.vertical.length - 1 - stage) * 4 * height;
    gates.forEach((electrons, gate) => {
      const box = {x: x + 0.5 * pitch, y: top + gate * height, width: 0.4 * pitch, height};
      paintCell(sheet, box, now.wells[gate], electrons / now.fullWell);
      if (column === 0) sheet.text(`V${gate + 1}`, area.x - 4, box.y + height / 2, "right");
    });
    now.photodiodes[stage][column].forEach((electrons, row) => {
      const box = {x, y: top + 2 * row * height + 1, width: 0.42 * pitch, height: 2 * height - 4};
      const level = Math.sqrt(Math.min(electrons / now.fullWell, 1)) * box.height;
      const filter = filterColour(frame, now.column + column, now.row + 2 * stage + 1 - row);
      sheet.faded(0.4, () => sheet.fill(box.x, box.y, box.width, box.height, photodiodeColour(filter)));
      sheet.fill(box.x, box.y + box.height - level, box.width, level, colours.accent);
      sheet.frame(box, colours.warm, now.draining ? 3 : 1);
      if (now.reading[row]) sheet.text("▶", x + 0.46 * pitch, box.y + height / 2, "center", colours.cursor);
    });
  }));
}

/** @param {Sheet} sheet @param {Charge} now @param {Box} row @param {number[]} cells */
function paintHorizontal(sheet, now, row, cells) {
  const width = row.width / cells.length / 2;
  cells.forEach((electrons, n) => {
    const share = electrons / now.fullWell;
    const x = row.x + 2 * n * width;
    paintCell(sheet, {...row, x, width}, now.h2, now.h1 ? 0 : share);
    paintCell(sheet, {...row, x: x + width, width}, now.h1, now.h1 ? share : 0);
  });
}

/** @param {Charge} now */
function activity(now) {
  if (now.reading.includes(true)) return "XSG: photodiodes empty into the columns";
  return now.draining ? "XSUB: photodiodes are drained" : "Photodiodes and vertical registers";
}

/** @param {Sheet} sheet @param {Charge} now @param {Frame} frame @param {number} width @param {number} height */
function paintChip(sheet, now, frame, width, height) {
  const {em} = sheet;
  const left = 0.4 * width;
  const row = {x: left, y: height - 3.6 * em, width: width - left, height: 1.7 * em};
  sheet.text(activity(now), 0.7 * em, em, "left", colours.ink);
  paintPixels(sheet, now, frame, {x: left, y: 2.2 * em, width: width - left, height: row.y - 4 * em});
  sheet.text(`↓ ${now.stagesBelow} more stages`, left + row.width / 2, row.y - 0.85 * em, "center");

  const cell = Math.min(left / 5.5, 2.6 * em);
  paintHorizontal(sheet, now, row, now.horizontal);
  paintHorizontal(sheet, now, {...row, x: 0.7 * em + 1.2 * cell, width: 3 * cell}, now.lastCells);
  sheet.text("…", left - 0.3 * em, row.y + em / 2, "right");
  const node = {...row, x: 0.7 * em, width: cell};
  paintCell(sheet, node, true, now.node / now.fullWell);
  sheet.frame(node, colours.ink, now.resetting ? 4 : 1.5);
  sheet.text(now.resetting ? "node: reset" : "node", node.x, row.y - 0.85 * em);
  sheet.text(`← horizontal register, ${now.cellsBetween} cells hidden`, width, height - em, "right");

  /** @type {[string, string][]} */
  const key = [[colours.tint, "pixel"], [colours.paper, "well"], ["#aab3bd", "barrier"], [colours.accent, "charge"]];
  key.forEach(([colour, label], n) => {
    const box = {x: 0.7 * em, y: (2.6 + 1.6 * n) * em, width: em, height: em};
    sheet.fill(box.x, box.y, em, em, colour);
    sheet.frame(box, n ? colours.quiet : colours.warm);
    sheet.text(label, 2.1 * em, box.y + em / 2);
  });
}

/** @param {Sheet} sheet */
function paint(sheet) {
  const {frame} = state;
  if (!frame) return;
  if (!frame.hasCharge) return sheet.notice("The close-up shows the gates of a CCD,", "and this board drives none.");
  if (!charge) return;
  const {em, width, height} = sheet;
  if (width < 40 * em) {
    const side = {y: 0.66 * height, width: width / 2 - 1.4 * em, height: 0.34 * height};
    paintChip(sheet, charge, frame, width - em, side.y);
    paintWells(sheet, charge, {...side, x: 0.7 * em});
    return paintOutput(sheet, charge, frame, {...side, x: width / 2 + 0.5 * em});
  }
  const split = 0.56 * width;
  const side = {x: split + 1.6 * em, width: width - split - 2.4 * em, height: height / 2};
  paintChip(sheet, charge, frame, split, height);
  paintWells(sheet, charge, {...side, y: 0});
  paintOutput(sheet, charge, frame, {...side, y: side.height});
}

export function startCharge() {
  const sheet = new Sheet("charge", paint);
  on(["board"], () => { charge = null; });
  on(["frame", "cursor", "tab"], latestOnly(async () => {
    if (shownTab("panel") !== "charge" || !state.frame) return;
    charge = state.frame.hasCharge ? await call("lab.charge", {at: state.cursor, ...state.patch}) : null;
    sheet.canvas.dataset.at = charge ? String(charge.at) : "";
    sheet.redraw();
    // Slow motion would ask as fast as the screen draws, and a class shares one machine.
    if (state.mode === "slow") await new Promise((resolve) => setTimeout(resolve, SLOW_MOTION_MILLISECONDS));
  }));
}
