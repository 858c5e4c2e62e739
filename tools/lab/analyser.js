// The logic analyser's mouse, keys and buttons.
import {layout, paintAnalyser} from "./analyser_paint.js";
import {call, complain, latestOnly} from "./api.js";
import {addDetail, inTurn, pause} from "./board.js";
import {Sheet} from "./canvas.js";
import {byId, download, make, shownTab} from "./dom.js";
import {duration} from "./format.js";
import {
  announce, clamp, hasPixelRateLane, laneNamed, on, periods, setCursor, setLanes, setView, shownLanes, shownPins,
  state,
} from "./state.js";

/** @type {Record<string, number | null>} */
const marks = {A: null, B: null};
let chosen = "";

/** @type {Sheet} */
export const sheet = new Sheet("analyser", () => paintAnalyser(sheet, marks, chosen));

// The old traces are stretched until the new ones come, which keeps zooming smooth.
const fetchTraces = latestOnly(async () => {
  const {frame} = state;
  if (!frame) return;
  // The editor needs both edges of even the narrowest pulse.
  const columns = Math.round(sheet.canvas.clientWidth * (shownTab("bench") === "editor" ? 2 : 0.5));
  const lanes = shownLanes().map(({name}) => name);
  const {traces, words} = await call("lab.traces", {...state.view, columns, pins: shownPins(), lanes});
  state.traces = {frame, traces, words};
  announce("traces");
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

function advice() {
  if (shownTab("bench") === "editor") return "Drag an edge, or reach it with Tab and press the arrow keys.";
  const lacking = state.pins.filter((name) => !shownLanes().some((lane) => lane.name === name));
  return lacking.length && state.frame ? `Too fast to show at full speed: ${lacking.join(", ")}.`
    : "Point at a pin to read what it does. Click to move the cursor, drag to pan, scroll to zoom.";
}

function describe() {
  const pin = laneNamed(chosen);
  const sentence = pin ? `${pin.name}: ${pin.description}.` : advice();
  if (byId("pin-sentence").textContent !== sentence) byId("pin-sentence").textContent = sentence;
  sheet.redraw();
}

/** @param {number} index */
function choose(index) {
  const lanes = shownLanes();
  chosen = lanes.length && !Number.isNaN(index) ? lanes[clamp(index, 0, lanes.length - 1)].name : "";
  describe();
}

/**
 * The cursor snaps to an edge of the pin under the pointer.
 * @param {number} x
 */
function pointAt(x) {
  const {xOf, timeOf} = layout(sheet);
  const near = (state.traces.traces[chosen] || []).slice(1).find(([first]) => Math.abs(xOf(first) - x) < 5);
  setCursor(near ? near[0] : timeOf(x));
}

function startPointer() {
  let [dragged, lastX] = [0, 0];
  sheet.canvas.onpointerdown = (event) => {
    [dragged, lastX] = [0, event.clientX];
    sheet.canvas.setPointerCapture(event.pointerId);
  };
  sheet.canvas.onpointermove = (event) => {
    const {top, pitch, timeOf} = layout(sheet);
    if (event.buttons !== 1) return choose(Math.floor((event.offsetY - top) / pitch));
    dragged += Math.abs(event.clientX - lastX);
    setView(state.view.from + timeOf(lastX) - timeOf(event.clientX), state.view.to - state.view.from);
    lastX = event.clientX;
  };
  sheet.canvas.onpointerleave = () => choose(NaN);
  sheet.canvas.onclick = (event) => dragged < 4 && pointAt(event.offsetX);
  sheet.canvas.onwheel = (event) => {
    event.preventDefault();
    zoom(1.003 ** clamp(event.deltaY, -200, 200), layout(sheet).timeOf(event.offsetX));
  };
}

/** @param {KeyboardEvent} event */
function press(event) {
  const nudge = (state.view.to - state.view.from) / 100;
  const lane = shownLanes().findIndex(({name}) => name === chosen);
  /** @type {Record<string, () => void>} */
  const keys = {
    "ArrowLeft": () => setCursor(state.cursor - nudge),
    "ArrowRight": () => setCursor(state.cursor + nudge),
    "ArrowUp": () => choose(lane - 1),
    "ArrowDown": () => choose(lane + 1),
    "+": () => zoom(0.7), "=": () => zoom(0.7), "-": () => zoom(1 / 0.7),
    "a": () => mark("A"), "b": () => mark("B"),
  };
  if (!(event.key in keys) || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  keys[event.key]();
}

function listPins() {
  const lanes = [...state.board.lanes, ...state.board.pins.filter(({alias}) => !alias)];
  byId("pin-choice").replaceChildren(...lanes.map(({name, description}) => {
    const onchange = () => {
      setLanes(state.pins.includes(name) ? state.pins.filter((pin) => pin !== name) : [...state.pins, name]);
      inTurn(addDetail);
    };
    const box = make("input", {type: "checkbox", checked: state.pins.includes(name), onchange});
    return make("label", {title: description}, box, ` ${name}`);
  }));
}

/** @param {string} format */
async function save(format) {
  const {text} = await call("lab.export", {...state.view, pins: shownPins(), format});
  download(`${state.board.board}.${format}`, text);
}

/** With the pins that only then can be seen, if none of them is in view. */
async function zoomToPixels() {
  if (!hasPixelRateLane()) setLanes([...state.pins, ...state.board.opening.pixelLanes]);
  await pause();
  const hasBus = state.board.lanes.some(({pixelRate}) => pixelRate);
  const clocks = hasBus ? sheet.width / (3.5 * sheet.em) : 6;  // Room for its values.
  if (state.frame) zoomTo(clocks * periods(state.frame).clock);
}

export function startAnalyser() {
  startPointer();
  sheet.canvas.onkeydown = press;
  byId("zoom-in").onclick = () => zoom(0.5);
  byId("zoom-out").onclick = () => zoom(2);
  byId("zoom-frame").onclick = () => zoomTo(Number.MAX_SAFE_INTEGER);
  byId("zoom-line").onclick = () => state.frame && zoomTo(1.5 * periods(state.frame).line);
  byId("zoom-pixel").onclick = () => inTurn(zoomToPixels);
  for (const name of ["A", "B"]) byId(`mark-${name.toLowerCase()}`).onclick = () => mark(name);
  for (const format of ["vcd", "svg"]) byId(`export-${format}`).onclick = () => save(format).catch(complain);
  byId("pin-menu").ontoggle = listPins;
  byId("pin-menu").onkeydown = ({key}) => key === "Escape" && byId("pin-menu").removeAttribute("open");
  on(["board"], () => {
    Object.assign(marks, {A: null, B: null});
    showMeasurement();
    choose(NaN);
  });
  on(["frame", "view"], fetchTraces);
  on(["frame", "tab"], describe);
  on(["view", "cursor", "traces"], sheet.redraw);
}
