/**
 * Four significant digits, in the unit that suits.
 * @param {number} picoseconds
 */
export function duration(picoseconds) {
  const units = ["ns", "µs", "ms", "s"];
  const step = Math.min(Math.max(Math.floor(Math.log10(Math.abs(picoseconds)) / 3), 1), units.length);
  return `${Number((picoseconds / 1000 ** step).toPrecision(4))} ${units[step - 1]}`;
}

/**
 * As photographers write it.
 * @param {number} seconds
 */
export function shutter(seconds) {
  return seconds > 0 && seconds < 0.2 ? `1/${Math.round(1 / seconds)} s` : `${seconds.toFixed(2)} s`;
}

/** @param {number} value @param {number} bits */
export function registerValue(value, bits) {
  if (bits < 4 || value < 0) return String(value);
  return `${value.toString(16).toUpperCase().padStart(Math.ceil(bits / 4), "0")}h`;
}
