// A waveform monitor and a vectorscope, of the captured picture.
import {colours, Sheet} from "./canvas.js";
import {on, rowAt, state} from "./state.js";

/** Cb and Cr of the 75% bars, by BT.601. */
const TARGETS = {R: [-28, 84], Mg: [56, 70], B: [84, -14], Cy: [28, -84], G: [-56, -70], Ye: [-84, 14]};

/** @param {Sheet} sheet @param {Frame} frame @param {Box} box */
function paintWaveform(sheet, frame, box) {
  const [black, white] = frame.fullRange ? [0, 255] : [16, 235];
  const yOf = (/** @type {number} */ share) => box.y + (1.1 - share) / 1.2 * box.height;
  /** @param {number} row @param {number} x */
  const point = (row, x) =>
    [box.x + x / frame.width * box.width, yOf((frame.y[row * frame.width + x] - black) / (white - black))];
  for (let percent = 0; percent <= 100; percent += 25) {
    sheet.fill(box.x, yOf(percent / 100), box.width, 1, colours.rule);
    sheet.text(`${percent}%`, box.x - 5, yOf(percent / 100), "right");
  }
  for (let row = 2; row < frame.height; row += 9) {
    for (let x = row % 3; x < frame.width; x += 3) {
      const [left, top] = point(row, x);
      sheet.fill(left, top, 2, 1.5, "#0b5cad30");
    }
  }
  const row = rowAt(frame, state.cursor);
  if (row >= 0) sheet.line(Array.from({length: frame.width}, (_, x) => point(row, x)), colours.cursor);
  sheet.text(row < 0 || box.width < 22 * sheet.em ? "Luma of all rows" : `Luma of all rows; the line is row ${row}`,
    box.x, sheet.em, "left", colours.ink);
}

/** @param {Sheet} sheet @param {Frame} frame @param {number} x @param {number} y @param {number} radius */
function paintVectors(sheet, frame, x, y, radius) {
  const scale = radius / 128;
  sheet.text(frame.cb.length ? "Colour" : "Colour: none", x, sheet.em, "center", colours.ink);
  sheet.dot(x, y, radius, colours.shade);
  sheet.fill(x - radius, y, 2 * radius, 1, colours.rule);
  sheet.fill(x, y - radius, 1, 2 * radius, colours.rule);
  sheet.text("B−Y", x + radius - 2, y - 0.8 * sheet.em, "right");
  sheet.text("R−Y", x + 4, y - radius + sheet.em);
  for (const [name, [cb, cr]] of Object.entries(TARGETS)) {
    sheet.frame({x: x + cb * scale - 4, y: y - cr * scale - 4, width: 8, height: 8}, colours.quiet);
    sheet.text(name, x + 1.25 * cb * scale, y - 1.25 * cr * scale, "center");
  }
  for (let n = 0; n < frame.cb.length; n += 19) {
    sheet.fill(x + (frame.cb[n] - 128) * scale - 1, y - (frame.cr[n] - 128) * scale - 1, 2, 2, "#0b5cad50");
  }
}

export function startScopes() {
  const sheet = new Sheet("scopes", () => {
    if (!state.frame) return;
    const {em, width, height} = sheet;
    const radius = Math.min(height / 2 - 1.6 * em, width / 5);
    paintWaveform(sheet, state.frame,
      {x: 4 * em, y: 2 * em, width: width - 2 * radius - 6.5 * em, height: height - 2.5 * em});
    paintVectors(sheet, state.frame, width - radius - em, height / 2 + 0.7 * em, radius);
  });
  on(["frame", "cursor"], sheet.redraw);
}
