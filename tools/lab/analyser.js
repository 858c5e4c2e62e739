// The logic analyser's mouse, keys and buttons.
import {layout, paintAnalyser} from "./analyser_paint.js";
import {call, complain, latestOnly} from "./api.js";
import {inTurn, pause} from "./board.js";
import {Sheet} from "./canvas.js";
import {byId, make} from "./dom.js";
import {duration} from "./format.js";
import {announce, clamp, on, periods, setCursor, setView, state} from "./state.js";

/** @type {Traces} */
let traces = {};
/** @type {Record<string, number | null>} */
const marks = {A: null, B: null};
let chosen = "";

/** @type {Sheet} */
const sheet = new Sheet("analyser", () => paintAnalyser(sheet, traces, marks, chosen));

// The old traces are stretched until the new ones come, which keeps zooming smooth.
const fetchTraces = latestOnly(async () => {
  if (!state.frame) return;
  const columns = Math.round(sheet.canvas.clientWidth / 2);
  traces = state.pins.length ? (await call("lab.traces", {...state.view, columns, pins: state.pins})).traces : {};
  sheet.redraw();
});

/** @param {number} factor @param {number} pivot */
function zoom(factor, pivot = state.cursor) {
  const {from, to} = state.view;
  setView(pivot - (pivot - from) * factor, (to - from) * factor);
}

/** @param {number} span */
export function zoomTo(span) {
  setView(state.cursor - span / 2, span);
}

/** @param {string} name */
function mark(name) {
  marks[name] = marks[name] === state.cursor ? null : state.cursor;
  showMeasurement();
}

function showMeasurement() {
  const {A, B} = marks;
  let text = "";
  if (A !== null && B !== null && state.frame) {
    const {line, clock} = periods(state.frame);
    const span = Math.abs(B - A);
    const count = span < 2 * line ? `${(span / clock).toFixed(2)} clocks` : `${(span / line).toFixed(2)} lines`;
    text = `A to B: ${duration(span)}, ${count}`;
  }
  byId("measured").textContent = text;
  sheet.redraw();
}

/** @param {number} index */
function choose(index) {
  chosen = state.pins[clamp(index, 0, state.pins.length - 1)];
  const pin = state.board.pins.find(({name}) => name === chosen);
  byId("pin-sentence").textContent = pin ? `${pin.name}: ${pin.description}.`
    : "Point at a pin to read what it does. Click to move the cursor, drag to pan, scroll to zoom.";
  sheet.redraw();
}

/**
 * The cursor snaps to an edge of the pin under the pointer.
 * @param {number} x
 */
function pointAt(x) {
  const {xOf, timeOf} = layout(sheet);
  const near = (traces[chosen] || []).slice(1).find(([first]) => Math.abs(xOf(first) - x) < 5);
  setCursor(near ? near[0] : timeOf(x));
}

function startPointer() {
  let dragged = 0;
  sheet.canvas.onpointerdown = (event) => {
    dragged = 0;
    sheet.canvas.setPointerCapture(event.pointerId);
  };
  sheet.canvas.onpointermove = (event) => {
    const {top, pitch, timeOf} = layout(sheet);
    if (event.buttons !== 1) return choose(Math.floor((event.offsetY - top) / pitch));
    dragged += Math.abs(event.movementX);
    setView(state.view.from + timeOf(0) - timeOf(event.movementX), state.view.to - state.view.from);
  };
  sheet.canvas.onclick = (event) => dragged < 4 && pointAt(event.offsetX);
  sheet.canvas.onwheel = (event) => {
    event.preventDefault();
    zoom(1.003 ** clamp(event.deltaY, -200, 200), layout(sheet).timeOf(event.offsetX));
  };
}

/** @param {KeyboardEvent} event */
function press(event) {
  const nudge = (state.view.to - state.view.from) / 100;
  /** @type {Record<string, () => void>} */
  const keys = {
    "ArrowLeft": () => setCursor(state.cursor - nudge),
    "ArrowRight": () => setCursor(state.cursor + nudge),
    "ArrowUp": () => choose(state.pins.indexOf(chosen) - 1),
    "ArrowDown": () => choose(state.pins.indexOf(chosen) + 1),
    "+": () => zoom(0.7), "=": () => zoom(0.7), "-": () => zoom(1 / 0.7),
    "a": () => mark("A"), "b": () => mark("B"),
  };
  if (!(event.key in keys) || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  keys[event.key]();
}

function listPins() {
  byId("pin-choice").replaceChildren(...state.board.pins.map(({name, description}) => {
    const onchange = () => {
      const shown = state.pins.includes(name);
      state.pins = shown ? state.pins.filter((pin) => pin !== name) : [...state.pins, name];
      announce("view");
    };
    const box = make("input", {type: "checkbox", checked: state.pins.includes(name), onchange});
    return make("label", {title: description}, box, ` ${name}`);
  }));
}

/** @param {string} format */
async function save(format) {
  const {text} = await call("lab.export", {...state.view, pins: state.pins, format});
  const href = URL.createObjectURL(new Blob([text]));
  make("a", {href, download: `${state.board.board}.${format}`}).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

export function startAnalyser() {
  startPointer();
  sheet.canvas.onkeydown = press;
  byId("zoom-in").onclick = () => zoom(0.5);
  byId("zoom-out").onclick = () => zoom(2);
  byId("zoom-frame").onclick = () => zoomTo(Number.MAX_SAFE_INTEGER);
  byId("zoom-line").onclick = () => state.frame && zoomTo(1.5 * periods(state.frame).line);
  byId("zoom-pixel").onclick = async () => {
    await inTurn(pause);
    if (state.frame) zoomTo(6 * periods(state.frame).clock);
  };
  for (const name of ["A", "B"]) byId(`mark-${name.toLowerCase()}`).onclick = () => mark(name);
  for (const format of ["vcd", "svg"]) byId(`export-${format}`).onclick = () => save(format).catch(complain);
  /** @type {HTMLElement} */ (byId("pin-choice").parentElement).ontoggle = listPins;
  on(["board"], () => {
    traces = {};
    Object.assign(marks, {A: null, B: null});
    showMeasurement();
    choose(NaN);
  });
  on(["frame", "view"], fetchTraces);
  on(["view", "cursor"], sheet.redraw);
}
