// Going to a board or a lesson, and pointing the instruments at it.
import {zoomTo} from "./analyser.js";
import {call, complain, Refusal} from "./api.js";
import {capture, inTurn, loadBoard, resume, setMode, setValues, settlingTime} from "./board.js";
import {byId, make, showTab} from "./dom.js";
import {aimEditor} from "./editor.js";
import {readLink, restoreView, writingLinks} from "./link.js";
import {announce, openLesson, periods, setCursor, setLanes, state} from "./state.js";
import {beginTour} from "./tour.js";

const RETRY_MILLISECONDS = 3000;

/** @typedef {{lesson?: number, board?: string}} Target With neither, the shared board. */

/** A page that `serve` gives is for watching a host, so it begins at full speed. */
let served = false;

/**
 * Shows what a lesson is about; without one, the charge on its way.
 * @param {Record<string, string>} look
 */
async function aim({pins, line, clock, clocks, panel: named = "charge", column, row}) {
  const panel = named.toLowerCase();
  setLanes(pins ? pins.split(/[ ,]+/) : state.board.opening.lanes);
  state.patch = {column: Number(column || 93), row: Number(row || 0)};
  showTab("pins");
  showTab(panel === "editor" ? "charge" : panel);
  if (panel === "loops" || (served && state.place.home && !state.paused)) {
    await resume();
    return capture();
  }
  await capture();
  if (!state.frame) return;
  const period = periods(state.frame);
  if (panel === "sensor" && !clocks) beginTour(!pins);
  else if (line) setCursor((Number(line) - 1) * period.line + Number(clock || 0) * period.clock);
  if (pins || clocks) zoomTo(clocks ? Number(clocks) * period.clock : state.frame.length);
  if (panel === "editor") await aimEditor();
  announce("cursor");
}

function settle() {
  return call("step", {time: settlingTime()});
}

/** @param {Target | null} target @param {string[][]} changes */
async function enter(target, changes = []) {
  writingLinks(false);
  try {
    if (target) state.place = await call("open", target);
    await loadBoard();
    const menu = /** @type {HTMLSelectElement} */ (byId("board"));
    menu.value = state.place.home ? "" : state.board.board;
    if (target && !state.place.home) {
      await settle();
      if (changes.length) await setValues(Object.fromEntries(changes)).then(settle, complain);
    } else if (state.paused && Number(state.values.time) < 0.05) {
      await call("step", {time: "1 frame"});  // The first has had no light.
    }
    const lesson = openLesson();
    await aim(lesson ? lesson.look : {panel: "sensor"});
    if (!state.paused && state.mode === "hold") setMode("run");
  } finally {
    writingLinks(true);
  }
}

/** @param {Target} target */
export function goTo(target) {
  return inTurn(() => enter(target));
}

/** @param {string[]} boards */
function offerBoards(boards) {
  const menu = /** @type {HTMLSelectElement} */ (byId("board"));
  menu.replaceChildren(make("option", {value: ""}, "the one the lab started"),
    ...boards.map((board) => make("option", {value: board}, `your own ${board}`)));
  menu.onchange = () => goTo(menu.value ? {board: menu.value} : {});
}

/** @returns {Promise<Catalogue>} */
async function awaitSeat() {
  for (;;) {
    const answer = await call("catalogue").catch((problem) => {
      if (problem instanceof Refusal && problem.full) return problem;
      throw problem;
    });
    const full = answer instanceof Refusal;
    Object.assign(byId("full"), {hidden: !full, textContent: full ? answer.message : ""});
    document.body.classList.toggle("waiting", full);
    if (!full) return answer;
    await new Promise((resolve) => setTimeout(resolve, RETRY_MILLISECONDS));
  }
}

/**
 * Takes a seat, and goes where the page's address says.
 * @param {boolean} yielding To another tab, which has taken this browser to another board.
 */
export async function arrive(yielding) {
  const {boards, lessons, homeBoard, homeTaken, served: isServed, ...place} = await awaitSeat();
  const {fresh, home, lesson, changes} = place;
  Object.assign(state, {lessons, place});
  served = isServed;
  offerBoards(boards);
  if (yielding && !fresh) return enter(null);

  const link = readLink();
  const wanted = lessons.findIndex(({id}) => id === link.lesson);
  const board = boards.find((name) => name === link.board) || (fresh && homeTaken ? homeBoard : undefined);
  const target = wanted >= 0 ? {lesson: wanted} : board ? {board} : null;
  const present = home ? "" : (await call("lab.describe")).board;
  const isThere = (wanted >= 0 ? lesson === wanted : lesson === null && present === board)
    && String([...changes].sort()) === String([...link.changes].sort());
  await enter(isThere ? null : target, link.changes);
  await restoreView(link.view);
  if (link.lesson && wanted < 0) throw new Error(`This lab has no lesson called ${link.lesson}.`);
}
