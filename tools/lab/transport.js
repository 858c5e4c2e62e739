// Run, pause, slow motion and stepping.
import {call} from "./api.js";
import {capture, inTurn, pause, resume} from "./board.js";
import {byId} from "./dom.js";
import {on, periods, place, setCursor, state} from "./state.js";

/** @typedef {"edge" | "clock" | "line" | "field"} Stride */
/** @type {Stride[]} */
const STRIDES = ["edge", "clock", "line", "field"];
const CROSSING_MILLISECONDS = 10000;

let slow = false;

function show() {
  const pressed = {run: !state.paused, pause: state.paused && !slow, slow: state.paused && slow};
  for (const [id, down] of Object.entries(pressed)) byId(id).setAttribute("aria-pressed", String(down));
  if (!state.frame) return;
  const {line, clock} = place(state.frame, state.cursor);
  const seconds = state.frame.start + state.cursor / 1e12;
  byId("position").textContent = `line ${line} · clock ${clock} · ${seconds.toFixed(6)} s`;
}

/** @param {Stride} stride @param {boolean} back */
async function step(stride, back) {
  slow = false;
  await pause();
  if (!state.frame) return;
  const {length} = state.frame;
  let target = stride === "edge"
    ? (await call("lab.edge", {from: state.cursor, pins: state.pins, back})).at
    : state.cursor + periods(state.frame)[stride] * (back ? -1 : 1);
  if (target >= length) {
    await capture();
    target -= length;
  }
  setCursor(target);
}

/** @param {number} before */
function creep(before) {
  requestAnimationFrame((time) => {
    if (!slow || !state.paused || !state.frame) return;
    const share = Math.max(time - before, 0) / CROSSING_MILLISECONDS;
    setCursor((state.cursor + share * (state.view.to - state.view.from)) % state.frame.length);
    creep(time);
  });
}

/** @param {() => Promise<void>} action @param {boolean} slowly */
async function switchTo(action, slowly) {
  slow = false;
  await inTurn(action);
  slow = slowly;
  creep(performance.now());
  show();
}

export function startTransport() {
  byId("run").onclick = () => switchTo(resume, false);
  byId("pause").onclick = () => switchTo(pause, false);
  byId("slow").onclick = () => switchTo(pause, !slow);
  for (const stride of STRIDES) {
    byId(`step-${stride}`).onclick = (event) => inTurn(() => step(stride, event.shiftKey));
  }
  document.addEventListener("keydown", (event) => {
    const typing = event.target instanceof Element && event.target.matches("input:not([type=radio]), select");
    const stride = STRIDES.find((name) => name[0] === event.key.toLowerCase());
    if (stride && !typing && !event.ctrlKey && !event.metaKey && !event.altKey) {
      inTurn(() => step(stride, event.shiftKey));
    }
  });
  on(["board"], () => { slow = false; });
  on(["values", "frame", "cursor"], show);
}
