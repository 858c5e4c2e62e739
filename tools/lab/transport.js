// Run, pause, slow motion and stepping.
import {call} from "./api.js";
import {capture, inTurn, pause, resume} from "./board.js";
import {byId} from "./dom.js";
import {on, periods, place, setCursor, shownPins, state} from "./state.js";
import {startSlowMotion} from "./tour.js";

/** @typedef {"edge" | "clock" | "line" | "field"} Stride */
/** @type {Stride[]} */
const STRIDES = ["edge", "clock", "line", "field"];

function showMode() {
  for (const [id, mode] of Object.entries({run: "run", slow: "slow", pause: "hold"})) {
    byId(id).setAttribute("aria-pressed", String(state.mode === mode));
  }
}

function showPosition() {
  if (!state.frame) return;
  const {line, clock} = place(state.frame, state.cursor);
  const seconds = state.frame.start + state.cursor / 1e12;
  byId("position").textContent = `line ${line} · clock ${clock} · ${seconds.toFixed(6)} s`;
}

/** @param {Stride} stride @param {boolean} back */
async function step(stride, back) {
  await pause();
  if (!state.frame) return;
  const {length} = state.frame;
  let target = stride === "edge"
    ? (await call("lab.edge", {from: state.cursor, pins: shownPins(), back})).at
    : state.cursor + periods(state.frame)[stride] * (back ? -1 : 1);
  if (target >= length) {
    await capture();
    target -= length;
  }
  setCursor(target);
}

export function startTransport() {
  byId("run").onclick = () => inTurn(resume);
  byId("pause").onclick = () => inTurn(() => pause());
  byId("slow").onclick = () => inTurn(() => pause(state.mode === "slow" ? "hold" : "slow"));
  for (const stride of STRIDES) {
    byId(`step-${stride}`).onclick = (event) => inTurn(() => step(stride, event.shiftKey));
  }
  document.addEventListener("keydown", (event) => {
    const typing = event.target instanceof Element
      && event.target.matches("input:not([type]), [type=search], [type=number], select, textarea");
    const stride = STRIDES.find((name) => name[0] === event.key.toLowerCase());
    if (stride && !typing && !event.ctrlKey && !event.metaKey && !event.altKey) {
      inTurn(() => step(stride, event.shiftKey));
    }
  });
  on(["mode"], showMode);
  on(["frame", "cursor"], showPosition);
  startSlowMotion();
}
