// A lesson: read, predict, try, and have the simulation check.
import {zoomTo} from "./analyser.js";
import {call} from "./api.js";
import {change, inTurn, loadBoard, pause} from "./board.js";
import {byId, make, showTab} from "./dom.js";
import {announce, periods, setCursor, state} from "./state.js";

/** @type {Lesson[]} */
let lessons = [];
const passed = new Set();

/** @param {string} text */
function paragraphs(text) {
  return text.split("\n").filter(Boolean).map((paragraph) => make("p", {}, paragraph));
}

/**
 * Points the instruments at what the lesson is about.
 * @param {Record<string, string>} look
 */
async function aim({pins, line, clock, clocks, panel, column, row}) {
  if (pins) state.pins = pins.split(" ");
  state.patch = {column: Number(column || 93), row: Number(row || 0)};
  showTab(panel || "charge");
  if (panel === "loops") return;
  await call("step", {time: "20 frames"});
  await pause();
  if (!state.frame) return;
  const period = periods(state.frame);
  if (line) setCursor((Number(line) - 1) * period.line + Number(clock || 0) * period.clock);
  zoomTo(clocks ? Number(clocks) * period.clock : state.frame.length);
  announce("cursor");
}

/** @param {number} index @param {number} choice */
async function check(index, choice) {
  const verdict = byId("verdict");
  verdict.replaceChildren(make("p", {}, "Running the experiment…"));
  const {right, evidence, why} = await call("check", {lesson: index, choice});
  if (right) passed.add(index);
  verdict.replaceChildren(
    make("p", {}, make("b", {}, right ? "✓ The simulation agrees." : "✗ The simulation shows otherwise.")),
    ...paragraphs(right ? why : `For that, ${evidence.replace("did not: ", "")}. Try it, and look again.`));
  verdict.scrollIntoView({block: "nearest"});
}

/** @param {number} index */
function showLesson(index) {
  const lesson = lessons[index];
  const changes = Object.entries(lesson.change).map(([name, value]) => `${name} = ${value}`).join(", ");
  let choice = 0;
  const tryIt = make("button", {id: "try", disabled: true, title: changes, hidden: !changes}, "Try it");
  const checkIt = make("button", {id: "check", disabled: true}, "Check my answer");
  tryIt.onclick = () => change(lesson.change, lesson.after || undefined);
  checkIt.onclick = () => inTurn(() => check(index, choice));
  const options = lesson.choices.map((text, n) => {
    const onchange = () => {
      choice = n + 1;
      tryIt.disabled = checkIt.disabled = false;
    };
    return make("label", {}, make("input", {type: "radio", name: "choice", onchange}), text);
  });
  const verdict = make("div", {id: "verdict"});
  verdict.setAttribute("role", "status");
  const next = make("button", {id: "next", hidden: index + 1 === lessons.length}, "Next →");
  next.onclick = () => open(index + 1);
  byId("lessons").replaceChildren(
    make("div", {className: "group"}, make("button", {id: "all-lessons", onclick: listLessons}, "← All lessons"),
      make("button", {onclick: () => open(index)}, "Start again"), next),
    make("h2", {tabIndex: -1}, `${index + 1}. ${lesson.name}`), ...paragraphs(lesson.text),
    make("fieldset", {}, make("legend", {}, lesson.question), ...options),
    make("div", {className: "group"}, tryIt, checkIt), verdict);
  /** @type {HTMLElement} */ (byId("lessons").querySelector("h2")).focus();
}

/** @param {number} index */
function open(index) {
  return inTurn(async () => {
    await call("open", {lesson: index});
    await loadBoard();
    /** @type {HTMLSelectElement} */ (byId("board")).value = state.board.board;
    await aim(lessons[index].look);
    showLesson(index);
  });
}

export function listLessons() {
  byId("lessons").replaceChildren(
    make("h2", {}, "How a CCD makes a picture"),
    make("p", {}, "Each lesson takes about three minutes. Predict what a change will do, try it, "
      + "and let the simulation check you."),
    make("ol", {}, ...lessons.map(({name}, index) => make("li", {},
      make("button", {id: `lesson-${index + 1}`, onclick: () => open(index)}, name),
      passed.has(index) ? " ✓" : ""))));
}

/** @param {Lesson[]} all */
export function startLessons(all) {
  lessons = all;
  listLessons();
}
