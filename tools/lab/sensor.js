// The Sensor view: the whole chip, the picture that builds up beside it, and a sentence on what goes on.
import {call, decode, latestOnly} from "./api.js";
import {colours, filterColour, photodiodeColour, Sheet} from "./canvas.js";
import {byId, make, shownTab} from "./dom.js";
import {image} from "./picture.js";
import {paintCcd} from "./sensor_ccd.js";
import {paintCmos} from "./sensor_cmos.js";
import {announce, on, state} from "./state.js";

/**
 * What a painter gives back: the pixels that it shows, where they leave the chip, and which have left.
 * @typedef {object} Drawn
 * @property {number[]} columns
 * @property {number[]} rows
 * @property {(column: number, row: number) => boolean} hasLeft
 * @property {number} outputY
 * @property {string[]} captions What those are a few of, at length and in short.
 * @property {string[]} story A few words, and a sentence.
 */

/** @param {Sheet} sheet @param {Drawn} drawn @param {Box} box @param {number} outputX */
function paintMonitor(sheet, {columns, rows, hasLeft, outputY}, box, outputX) {
  const {em} = sheet;
  const [width, height] = [box.width / columns.length, box.height / rows.length];
  const wire = box.x + box.width - 0.3 * em;
  sheet.text("Picture so far", box.x, box.y - em, "left", colours.dusk);
  sheet.line([[outputX - 1.6 * em, outputY], [wire, outputY], [wire, box.y + box.height + 3]], colours.dusk, 1.5);
  sheet.line([[outputX, outputY], [outputX - 0.3 * em, outputY], [outputX - 0.3 * em, outputY - 0.75 * em],
    [outputX - 1.6 * em, outputY], [outputX - 0.3 * em, outputY + 0.75 * em], [outputX - 0.3 * em, outputY]],
  colours.dusk, 1.5);
  sheet.text("video", wire - 0.5 * em, outputY - 0.5 * em, "right", colours.dusk);
  // Each pixel that is shown stands for the tile of the picture around it.
  sheet.pen.imageSmoothingQuality = "high";
  sheet.pen.drawImage(image, box.x, box.y, box.width, box.height);
  const dark = new Path2D();
  for (const down of rows.keys()) {
    const left = columns.filter((_, across) => hasLeft(across, down)).length * width;
    dark.rect(box.x + left, box.y + down * height, box.width - left, height);
  }
  sheet.pen.fillStyle = "#000";
  sheet.pen.fill(dark);
  sheet.frame({x: box.x - 1, y: box.y - 1, width: box.width + 3, height: box.height + 3}, colours.dusk, 2);
}

/** @param {Sheet} sheet @param {Frame} frame @param {number} y */
function paintKey(sheet, frame, y) {
  const {em} = sheet;
  const colour = filterColour(frame, 0, 0);
  sheet.fill(1.1 * em, y - 0.5 * em, 0.8 * em, em, photodiodeColour(colour));
  sheet.dot(1.5 * em, y + 1.5 * em, 0.42 * em, colour);
  ["photodiode", "packet"].forEach((name, n) => sheet.text(name, 2.4 * em, y + 1.5 * n * em, "left", colours.dusk));
}

/** @param {string[]} story */
function tell([title, sentence]) {
  const note = byId("sensor-note");
  if (note.textContent !== `${title} ${sentence}`) note.replaceChildren(make("b", {}, title), ` ${sentence}`);
}

/** @param {Sheet} sheet */
function paint(sheet) {
  const {frame, overview} = state;
  sheet.fill(0, 0, sheet.width, sheet.height, colours.night);
  if (!frame || (frame.hasCharge && !overview)) return;
  if (!frame.hasCharge && frame.fields === 2) return tell(["No charge to show.", "The pins drive no CCD here."]);
  if (!frame.hasCharge && !("exposure" in state.values)) {
    return tell(["No sensor to show.", "This board tells of neither a CCD nor an exposure."]);
  }
  const {em, width, height} = sheet;
  const side = 0.27 * width;
  const left = side + 2.4 * em;
  const chip = {x: left, y: 2.1 * em, width: width - left - em, height: height - 2.6 * em};
  const drawn = frame.hasCharge && overview ? paintCcd(sheet, overview, chip) : paintCmos(sheet, frame, chip);
  const count = `${drawn.columns.length} × ${drawn.rows.length} of`;
  const captions = [...drawn.captions, `${frame.width} × ${frame.height}`].map((rest) => `${count} ${rest}`);
  sheet.text(captions.find((one) => sheet.fits(one, chip.width)) || "", left, chip.y - em, "left", colours.dusk);
  paintMonitor(sheet, drawn, {x: em, y: chip.y, width: side, height: 0.75 * side}, left);
  if (frame.hasCharge) paintKey(sheet, frame, chip.y + 0.75 * side + 2 * em);
  tell(state.mode === "run" ? ["At full speed", "all this happens too fast to see. Press Slow motion."] : drawn.story);
}

export function startSensor() {
  const sheet = new Sheet("chip", paint);
  on(["frame", "tab"], latestOnly(async () => {
    const {frame, overview} = state;
    if (!frame || shownTab("panel") !== "sensor" || (overview && overview.frame === frame)) return;
    const reply = frame.hasCharge ? await call("lab.overview") : null;
    if (state.frame === null) return;
    state.overview = reply && {...reply, frame, photodiodes: decode(reply.photodiodes), packets: decode(reply.packets),
      horizontal: decode(reply.horizontal)};
    announce("overview");
  }));
  on(["board", "frame", "overview", "cursor", "mode"], sheet.redraw);
}
