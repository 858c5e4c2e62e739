// The page's address holds the lesson or board, what was changed on it, and the view.
import {addDetail, pause, resume, setMode} from "./board.js";
import {shownTab, showTab} from "./dom.js";
import {on, openLesson, setCursor, setLanes, setView, state} from "./state.js";

const TAB_ROWS = ["side", "panel", "bench"];
const WRITING_MILLISECONDS = 250;

let writing = false;
let timer = 0;

export function readLink() {
  const view = new URLSearchParams(location.hash.slice(1));
  const changes = view.getAll("set").map((text) => [text.split("=")[0], text.slice(text.indexOf("=") + 1)]);
  return {lesson: view.get("lesson"), board: view.get("board"), changes, view};
}

/** @param {URLSearchParams} view */
export async function restoreView(view) {
  const numbers = (/** @type {string} */ key) => {
    const all = (view.get(key) || "none").split(",").map(Number);
    return all.every(Number.isFinite) ? all : [];
  };
  if (view.has("pins")) setLanes(String(view.get("pins")).split(","));
  for (const row of TAB_ROWS) showTab(view.get(row) || "");
  // A link never stops or starts the shared board.
  const mode = view.get("mode");
  if (mode === "run" && !(state.place.home && state.paused)) await resume();
  if (mode === "hold" && (state.paused || !state.place.home)) await pause();
  if (mode === "slow") setMode("slow");
  await addDetail();
  const [[column, row], [at], [from, to]] = ["patch", "at", "view"].map(numbers);
  if (row !== undefined) state.patch = {column: Math.round(column), row: Math.round(row)};
  if (at !== undefined) setCursor(at);
  if (to !== undefined) setView(from, to - from);
}

function write() {
  timer = 0;
  if (!writing || !state.frame) return;
  const link = new URLSearchParams();
  const lesson = openLesson();
  if (lesson) link.set("lesson", lesson.id);
  else if (!state.place.home) link.set("board", state.board.board);
  for (const [name, value] of state.place.home ? [] : state.place.changes) link.append("set", `${name}=${value}`);
  for (const row of TAB_ROWS) link.set(row, shownTab(row));
  link.set("mode", state.mode);
  link.set("pins", String(state.pins));
  link.set("view", String([state.view.from, state.view.to]));
  if (state.mode !== "slow") link.set("at", String(state.cursor));
  link.set("patch", String([state.patch.column, state.patch.row]));
  const hash = `#${String(link).replace(/%2C/g, ",").replace(/%3A/g, ":")}`;
  if (hash !== location.hash) history.replaceState(null, "", hash);
}

/** Browsers limit how often a page may change its address. */
function writeSoon() {
  if (!timer) timer = setTimeout(write, WRITING_MILLISECONDS);
}

/** @param {boolean} wanted Not while the page is between two boards. */
export function writingLinks(wanted) {
  writing = wanted;
  writeSoon();
}

export function startLinks() {
  on(["frame", "view", "cursor", "mode", "tab"], writeSoon);
}
