// Drawing in CSS pixels, sharp on any screen.
import {byId} from "./dom.js";

export const colours = {
  ink: "#18222d", quiet: "#55616e", rule: "#d2d8df", shade: "#eef1f4", paper: "#fff",
  accent: "#0b5cad", pale: "#b9d4f0", warm: "#9a4a00", tint: "#fdf0cf", exposure: "#fff8e6", cursor: "#c2185b",
  night: "#101c2b", silicon: "#1b2c42", channel: "#27405f", dusk: "#a9b9cc", charge: "#7fd4ff", light: "#ffd666",
};

/**
 * The colour of a pixel's filter; on a monochrome chip, that of charge.
 * @param {Frame} frame @param {number} column @param {number} row
 */
export function filterColour({mosaic}, column, row) {
  if (String(mosaic[0][0]) === String(mosaic[0][1])) return colours.charge;
  const widest = [0, 1, 2].map((colour) => Math.max(...mosaic.flat().map((filter) => filter[colour])));
  const shares = mosaic[row & 3][column & 1].map((share, colour) => share / widest[colour]);
  return `rgb(${shares.map((share) => Math.round(45 + 210 * share))})`;
}

/**
 * Without a filter, a photodiode has the colour of light, which tells it from the packets.
 * @param {string} filter As `filterColour` gives it.
 */
export function photodiodeColour(filter) {
  return filter === colours.charge ? colours.light : filter;
}

export class Sheet {
  /** @param {string} id @param {(sheet: Sheet) => void} paint */
  constructor(id, paint) {
    this.canvas = /** @type {HTMLCanvasElement} */ (byId(id));
    this.pen = /** @type {CanvasRenderingContext2D} */ (this.canvas.getContext("2d"));
    this.width = 0;
    this.height = 0;
    /** The height of text. */
    this.em = 13;
    let due = false;
    this.redraw = () => {
      if (due) return;
      due = true;
      requestAnimationFrame(() => {
        due = false;
        if (this.clear()) paint(this);
      });
    };
    new ResizeObserver(this.redraw).observe(this.canvas);
  }

  /** Returns whether it is on the screen. */
  clear() {
    this.width = this.canvas.clientWidth;
    this.height = this.canvas.clientHeight;
    if (this.width === 0) return false;
    this.canvas.width = Math.round(this.width * devicePixelRatio);
    this.canvas.height = Math.round(this.height * devicePixelRatio);
    const style = getComputedStyle(this.canvas);
    this.em = 0.9 * parseFloat(style.fontSize);
    this.pen.scale(devicePixelRatio, devicePixelRatio);
    this.pen.font = `${this.em}px ${style.fontFamily}`;
    this.pen.textBaseline = "middle";
    return true;
  }

  /**
   * @param {string} text @param {number} x @param {number} y
   * @param {CanvasTextAlign} [align] @param {string} [colour]
   */
  text(text, x, y, align = "left", colour = colours.quiet) {
    this.pen.textAlign = align;
    this.pen.fillStyle = colour;
    this.pen.fillText(text, x, y);
  }

  /** @param {string[]} lines */
  notice(...lines) {
    lines.forEach((line, n) => this.text(line, this.width / 2, this.height / 2 + 1.5 * n * this.em, "center"));
  }

  /** @param {string} text @param {number} room */
  fits(text, room) {
    return this.pen.measureText(text).width <= room;
  }

  /** @param {number} opacity @param {() => void} draw */
  faded(opacity, draw) {
    this.pen.globalAlpha = opacity;
    draw();
    this.pen.globalAlpha = 1;
  }

  /** @param {number} x @param {number} y @param {number} width @param {number} height @param {string} colour */
  fill(x, y, width, height, colour) {
    this.pen.fillStyle = colour;
    this.pen.fillRect(x, y, width, height);
  }

  /** @param {number[][]} points @param {string} colour @param {number} [width] @param {number[]} [dashes] */
  line(points, colour, width = 1, dashes = []) {
    Object.assign(this.pen, {strokeStyle: colour, lineWidth: width});
    this.pen.setLineDash(dashes);
    this.pen.beginPath();
    for (const [x, y] of points) this.pen.lineTo(x, y);
    this.pen.stroke();
  }

  /** @param {Box} box @param {string} colour @param {number} [thickness] */
  frame({x, y, width, height}, colour, thickness = 1) {
    this.line([[x, y], [x + width, y], [x + width, y + height], [x, y + height], [x, y]], colour, thickness);
  }

  /** @param {number} x @param {number} y @param {number} radius @param {string} colour */
  dot(x, y, radius, colour) {
    this.pen.fillStyle = colour;
    this.pen.beginPath();
    this.pen.arc(x, y, radius, 0, 2 * Math.PI);
    this.pen.fill();
  }
}
