// The timing editor: handles on the analyser's edges, which set the board's `retime`.
import {sheet} from "./analyser.js";
import {layout} from "./analyser_paint.js";
import {call, latestOnly} from "./api.js";
import {change, inTurn, pause} from "./board.js";
import {byId, download, make, shownTab, showTab} from "./dom.js";
import {CCD_WIRES} from "./labels.js";
import {
  clamp, hasPixelRateLane, maySet, on, periods, setCursor, setLanes, setView, shownLanes, state,
} from "./state.js";
import {awaitVerdicts, ownRules, showMistake, showNoVerdicts, showVerdicts, startOwnRules} from "./verdicts.js";

const EDGES = ["fall", "rise"];
const VERTICAL = ["XV1", "XV2", "XV3", "XV4"];
const HORIZONTAL = ["H1", "H2", "RG", "SHP", "SHD"];
/** The pins of each window, and its clocks. The readout is in a line of its own. */
const WINDOWS = {
  transfer: {pins: [...VERTICAL, "XSUB", "H1"], from: 28, clocks: 110},
  readout: {pins: ["XSG1", "XSG2", ...VERTICAL], from: 550, clocks: 115},
  pixel: {pins: HORIZONTAL, from: 299.3, clocks: 2.3},
};
const RULE_FILE = "timing.rules.yaml";

/**
 * By how many clocks each edge is to be moved, under keys such as "XV1:rise".
 * @type {Record<string, number>}
 */
let wanted = {};
let unsent = 0;
/** @type {Map<string, {element: HTMLElement, step: number, least: number, most: number}>} */
const handles = new Map();

/** @param {Frame} frame @returns {Record<string, number>} */
function movesIn(frame) {
  /** @type {Record<string, number>} */
  const picoseconds = {p: 1, n: 1e3, u: 1e6, µ: 1e6, c: periods(frame).clock, l: periods(frame).line};
  return Object.fromEntries(String(frame.values.retime).split(",").flatMap((move) => {
    const parts = /(\w+)\s*:\s*(\w+)\s*:\s*([-+]?[\d.]+)\s*([pnuµcl])/.exec(move.toLowerCase());
    if (!parts) return [];
    const clocks = Number(parts[3]) * picoseconds[parts[4]] / picoseconds.c;
    return [[`${parts[1].toUpperCase()}:${parts[2]}`, Number(clocks.toFixed(4))]];
  }));
}

/** @param {number} clocks */
function signed(clocks) {
  return clocks > 0 ? `+${clocks}` : String(clocks);
}

function canEdit() {
  return "retime" in state.values && maySet("retime");
}

function isEditing() {
  return shownTab("bench") === "editor" && canEdit();
}

/** The editor needs every edge, which is more than a board at full speed can give. */
function stopRunning() {
  return pause(state.mode === "slow" ? "slow" : "hold");
}

const send = latestOnly(async () => {
  inTurn(stopRunning);
  const moves = Object.entries(wanted).filter(([, clocks]) => clocks !== 0);
  const sent = unsent;
  await change({retime: moves.map(([edge, clocks]) => `${edge}:${signed(clocks)}clocks`).join() || "none"}, "");
  unsent -= sent;
  judge();
});

/** @param {Record<string, number>} moves */
function want(moves) {
  wanted = moves;
  ++unsent;
  byId("saved").replaceChildren();
  placeHandles();
  judge();
  send();
}

/** @param {string} edge @param {number} clocks */
function move(edge, clocks) {
  const handle = handles.get(edge);
  if (!handle) return;
  const {step, least, most} = handle;
  const snapped = step * clamp(Math.round(clocks / step), Math.ceil(least / step), Math.floor(most / step));
  if (snapped !== (wanted[edge] || 0)) want({...wanted, [edge]: snapped});
}

/** @param {string} edge @param {number} step */
function makeHandle(edge, step) {
  const element = make("div", {className: "handle", id: `edge-${edge.replace(":", "-")}`, tabIndex: 0});
  element.setAttribute("role", "slider");
  element.setAttribute("aria-label", `${edge.replace(":", "'s ")}, in clocks`);
  element.onpointerdown = (down) => {
    const before = wanted[edge] || 0;
    element.setPointerCapture(down.pointerId);
    element.onpointermove = ({clientX}) => {
      const {timeOf} = layout(sheet);
      if (state.frame) move(edge, before + (timeOf(clientX) - timeOf(down.clientX)) / periods(state.frame).clock);
    };
  };
  element.onlostpointercapture = () => { element.onpointermove = null; };
  element.onkeydown = (event) => {
    const now = wanted[edge] || 0;
    /** @type {Record<string, number>} */
    const keys = {
      ArrowLeft: now - step, ArrowRight: now + step, PageDown: now - 5 * step, PageUp: now + 5 * step, 0: 0,
    };
    if (!(event.key in keys)) return;
    event.preventDefault();
    move(edge, keys[event.key]);
  };
  return element;
}

/**
 * For each movable lane, its rise and its fall nearest the middle of the view: where each would be
 * unmoved, and how far it may go without leaving the view or meeting the pulse's other end.
 * @param {Frame} frame
 */
function edgesInView(frame) {
  const {clock} = periods(frame);
  const {from, to} = state.view;
  const applied = movesIn(frame);
  // The traces may still be those of the view before.
  const isInView = (/** @type {number[]} */ [first, last]) => first === last && first >= from && first <= to;
  return shownLanes().flatMap(({name, pixelRate}, lane) => {
    const runs = CCD_WIRES.includes(name) ? state.traces.traces[name] || [] : [];
    const step = pixelRate ? 1 / 8 : 1;
    if (pixelRate && to - from > 20 * clock) return [];
    return [1, 0].flatMap((level) => {
      const edge = `${name}:${EDGES[level]}`;
      const home = (/** @type {number} */ n) => runs[n][0] - (applied[edge] || 0) * clock;
      const offCentre = (/** @type {number} */ n) => Math.abs(home(n) - (from + to) / 2);
      const [n] = [...runs.keys()].filter((k) => k > 0 && runs[k][2] === level && isInView(runs[k]))
        .sort((one, other) => offCentre(one) - offCentre(other));
      if (n === undefined) return [];
      const reach = pixelRate ? 1 : 400;
      const room = (/** @type {number} */ time) => (time - home(n)) / clock;
      return [{edge, lane, step, at: home(n),
        least: Math.max(room(runs[n - 1][1]) + step / 2, -reach),
        most: Math.min(room(n + 1 < runs.length ? runs[n + 1][0] : to) - step / 2, reach)}];
    }).sort((one, other) => one.at - other.at);
  });
}

function placeHandles() {
  const {frame} = state.traces;
  const edges = frame && isEditing() ? edgesInView(frame) : [];
  const box = byId("handles");
  for (const [edge, {element}] of handles) {
    if (edges.some((one) => one.edge === edge)) continue;
    element.remove();
    handles.delete(edge);
  }
  if (!frame) return;
  const {top, pitch, xOf} = layout(sheet);
  edges.forEach(({edge, lane, step, at, least, most}, n) => {
    const known = handles.get(edge);
    const element = known ? known.element : makeHandle(edge, step);
    if (!known) box.insertBefore(element, box.children[n] || null);
    handles.set(edge, {element, step, least, most});
    const clocks = wanted[edge] || 0;
    const left = xOf(at + clocks * periods(frame).clock);
    Object.assign(element.style, {left: `${left}px`, top: `${top + lane * pitch}px`, height: `${pitch}px`});
    element.classList.toggle("moved", clocks !== 0);
    element.replaceChildren(make("span", {}, clocks ? signed(clocks) : ""));
    for (const [key, value] of Object.entries({now: clocks, min: Math.floor(least), max: Math.ceil(most)})) {
      element.setAttribute(`aria-value${key}`, String(value));
    }
  });
}

/** @returns {Frame | null} The frame that shows all that has been asked for, if there is one yet. */
function settledFrame() {
  return unsent === 0 && state.traces.frame === state.frame ? state.frame : null;
}

/**
 * The last answer, and the frame and the rules that it is about.
 * @type {{frame: Frame, text: string, answer: Rule[] | Error} | null}
 */
let judged = null;

function presentAnswer() {
  return judged && judged.frame === settledFrame() && judged.text === ownRules() ? judged.answer : null;
}

/** @returns {string} Why the rules cannot be judged until the user acts, if that is so. */
function obstacle() {
  if (state.mode === "run") return "Pause to have the rules judged.";
  if (!state.frame || state.frame.detailed) return "";
  if (state.frame.trigger !== null) return "Step on to a later frame to have the rules judged.";
  return hasPixelRateLane() ? "" : "Show a pixel clock to have the rules judged.";
}

const fetchAnswer = latestOnly(async () => {
  const [frame, text] = [settledFrame(), ownRules()];
  if (!isEditing() || !frame || !frame.detailed || obstacle() || presentAnswer()) return;
  judged = {frame, text, answer: await call("lab.rules", {rules: text}).then(({rules}) => rules, (error) => error)};
  showAnswer();
});

function showAnswer() {
  const answer = presentAnswer();
  if (obstacle()) showNoVerdicts(obstacle());
  else if (answer instanceof Error) showMistake(answer.message);
  else if (answer) showVerdicts(answer);
  else awaitVerdicts();
}

function judge() {
  showAnswer();
  fetchAnswer();
}

async function save() {
  await stopRunning();
  download("timing.pulses", (await call("lab.export", {format: "pulses"})).text);
  const isPlain = (/** @type {string} */ name) => /^[\w.]+$/.test(String(state.values[name]));
  const settings = state.board.opening.editorSettings.filter(isPlain)
    .map((name) => `--set ${name}=${state.values[name]}`).join(" ");
  const rules = ownRules();
  // A second download from one click would make the browser ask for permission.
  const saveRules = make("button", {id: "save-rules", onclick: () => download(RULE_FILE, rules)}, `Save ${RULE_FILE}`);
  byId("saved").replaceChildren(
    ...rules ? ["Saved. ", saveRules, " too. Then, on the command line:"] : ["Saved. Now, on the command line:"],
    make("code", {}, `camsim check timing.pulses --rules ${rules ? RULE_FILE : "ccd"}`),
    make("code", {}, `camsim capture ${state.board.board} --stimulus timing.pulses ${settings} -o seen.png`));
  byId("rules-box").scrollTop = 0;
}

/** @param {keyof WINDOWS} name */
async function showWindow(name) {
  const {pins, from, clocks} = WINDOWS[name];
  setLanes(pins);
  await stopRunning();
  if (!state.frame) return;
  const {line, clock} = periods(state.frame);
  // The dummy line and the optical black lie between the readout and the picture.
  const start = (name === "readout" ? state.frame.firstLines[0] - 9 : 99) * line + from * clock;
  setView(start, clocks * clock);
  setCursor(start + 1);
}

/** Leaves a view alone that is close enough to edit. */
export async function aimEditor() {
  showTab("editor");
  if (!canEdit() || !state.frame) return;
  showTab("charge");
  const isClose = state.view.to - state.view.from < periods(state.frame).line / 2;
  if (!isClose || !state.pins.some((pin) => CCD_WIRES.includes(pin))) await showWindow("transfer");
  if (!hasPixelRateLane()) setLanes([...state.pins, "H1"]);
  await stopRunning();
}

function showTools() {
  for (const id of ["editor-windows", "editor-actions"]) byId(id).hidden = !canEdit();
  byId("rules-box").hidden = !isEditing();
  byId("edit-open").hidden = "retime" in state.values;
  byId("editor-notice").textContent = canEdit() ? ""
    : "retime" in state.values ? "This exercise does not need it." : "This board's CCD is out of reach.";
}

export function startEditor() {
  byId("tab-editor").addEventListener("click", () => inTurn(aimEditor));
  for (const name of /** @type {(keyof WINDOWS)[]} */ (Object.keys(WINDOWS))) {
    byId(`edit-${name}`).onclick = () => inTurn(() => showWindow(name));
  }
  byId("edit-undo").onclick = () => want({});
  byId("edit-save").onclick = () => inTurn(save);
  startOwnRules(() => {
    byId("saved").replaceChildren();
    judge();
  });
  on(["board"], () => {
    byId("saved").replaceChildren();
    byId("edit-open").textContent = `Open a ${state.board.opening.editorBoard}`;
  });
  on(["frame"], () => {
    if (state.frame && unsent === 0) wanted = movesIn(state.frame);
  });
  on(["values", "tab"], showTools);
  on(["board", "traces", "view", "tab"], placeHandles);
  on(["board", "frame", "traces", "mode", "tab"], judge);
  new ResizeObserver(() => requestAnimationFrame(placeHandles)).observe(sheet.canvas);
}
