// What a host says, decoded, and which rules it breaks; and the frame in which it says it.
import {call, latestOnly} from "./api.js";
import {capture, inTurn, pause, setMode} from "./board.js";
import {byId, make, showTab} from "./dom.js";
import {on, openLesson, setCursor, setLanes, setView, state} from "./state.js";

const MOST_SHOWN = 300;

let lastTime = -1;

/** @param {string} id */
function field(id) {
  return /** @type {HTMLInputElement} */ (byId(`send-${id}`));
}

/** @param {number} seconds */
export function trafficSince(seconds) {
  return lastTime > seconds;
}

/** Holds the frame that was caught, with the analyser on its bytes. The board goes on as it was. */
export async function showTraffic() {
  byId("catch").setAttribute("aria-pressed", "false");
  setMode("hold");
  await capture({caught: true});
  const {frame} = state;
  const ports = state.board.lanes.filter(({pixelRate}) => !pixelRate);
  const lanes = ports.map(({name}) => name);
  setLanes([...state.board.fieldSync, ...ports.flatMap(({name, pins = []}) => [...pins, name])]);
  showTab("pins");
  if (!frame) return;
  const {words} = await call("lab.traces", {from: 0, to: frame.length, columns: 1, pins: state.board.fieldSync, lanes});
  const times = Object.values(words).flat().flatMap(({from, to}) => [from, to]);
  const [from, to] = times.length ? [Math.min(...times), Math.max(...times)] : [0, frame.length];
  setView(from - 0.04 * (to - from), 1.08 * (to - from));
  setCursor(frame.trigger || 0);
}

async function send() {
  await pause();
  await capture({detailed: false});  // Which leaves the board at the start of a frame.
  await call("lab.await_traffic");
  try {
    await call("step", {time: "1 frame"});
    const address = Number(`0x${field("address").value.replace(/^\s*0x|h\s*$/gi, "")}`);
    const [write, read] = [field("bytes").value, field("read").valueAsNumber];
    if (state.board.port === "serial") await call("serial", {send: write});
    else if (Number.isNaN(address)) throw new Error("Give the address in hexadecimal, such as 61.");
    else await call("i2c", {messages: [{address, write}, ...(read ? [{address, read}] : [])]});
    await showTraffic();
  } finally {
    await call("lab.await_traffic", {on: false});
  }
}

async function toggleCatch() {
  const wanted = byId("catch").getAttribute("aria-pressed") !== "true";
  await call("lab.await_traffic", {on: wanted});
  byId("catch").setAttribute("aria-pressed", String(wanted));
}

function offerSender() {
  const {port, opening} = state.board;
  const lesson = openLesson();
  byId("sender").hidden = !port || Boolean(lesson && lesson.tools);
  byId("address-row").hidden = byId("read-row").hidden = port !== "i2c";
  byId("catch").setAttribute("aria-pressed", "false");
  for (const [id, value] of Object.entries({address: opening.address, bytes: opening.request, read: "1"})) {
    field(id).value = value;
  }
  byId("traffic-hint").textContent = port ? "What is said appears here, newest first."
    : "This board has no port for a host, only pins. What they do wrong appears here.";
}

/** @param {{time: number, bytes: string, text: string, rule?: string, remedy?: string}} event */
function item({time, bytes, text, rule, remedy}) {
  return make("li", {className: rule ? "misuse" : ""},
    make("code", {className: "quiet"}, `${time.toFixed(3)} s  ${bytes || ""}`),
    ...(rule ? [make("b", {}, `⚠ ${rule}`)] : []),
    make("span", {}, text),
    ...(rule ? [make("i", {}, String(remedy))] : []));
}

export function startTraffic() {
  const list = byId("events");
  let after = 0;
  byId("sender").onsubmit = (event) => {
    event.preventDefault();
    inTurn(send);
  };
  byId("catch").onclick = () => inTurn(toggleCatch);
  on(["board"], () => {
    [after, lastTime] = [0, -1];
    list.replaceChildren();
    offerSender();
  });
  on(["values"], latestOnly(async () => {
    const {events} = await call("events", {after});
    for (const event of events) {
      [after, lastTime] = [event.number, event.time];
      list.prepend(item(event));
    }
    while (list.children.length > MOST_SHOWN) list.children[MOST_SHOWN].remove();
  }));
}
