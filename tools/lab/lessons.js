// The list of lessons and exercises, and the one that is open. The simulation judges both kinds.
import {call, remember} from "./api.js";
import {change, inTurn} from "./board.js";
import {byId, make, paragraphs, showTab} from "./dom.js";
import {on, openLesson, state} from "./state.js";
import {goTo} from "./visit.js";
import {widgetFor} from "./widgets.js";

/** @param {string} [id] One more that has been passed. */
function passed(id) {
  return remember("passed", (kept) => id && !kept.split("\n").includes(id) ? `${kept}\n${id}` : kept).split("\n");
}

/** @param {Lesson} lesson */
function ofItsKind(lesson) {
  return state.lessons.filter(({tools}) => Boolean(tools) === Boolean(lesson.tools));
}

/** @param {Lesson} lesson */
async function open(lesson) {
  await goTo({lesson: state.lessons.indexOf(lesson)});
  showTab("lessons");
  /** @type {HTMLElement} */ (byId("lessons").querySelector("h2")).focus();
}

/**
 * @param {Lesson} lesson @param {() => Promise<Verdict>} ask
 * @param {string[]} titles For right, and for wrong. @param {(evidence: string) => string} explain
 */
function judge(lesson, ask, titles, explain) {
  const box = byId("verdict");
  box.className = "";
  box.replaceChildren(make("p", {}, "The simulation is running…"));
  return inTurn(async () => {
    const {right, evidence, why} = await ask().finally(() => box.replaceChildren());
    if (right) passed(lesson.id);
    box.className = right ? "right" : "wrong";
    box.append(make("p", {}, make("b", {}, titles[right ? 0 : 1])), ...paragraphs(right ? why : explain(evidence)));
    box.scrollIntoView({block: "nearest"});
  });
}

/** @param {Lesson} lesson */
function prediction(lesson) {
  const changes = Object.entries(lesson.change).map(([name, value]) => `${name} = ${value}`).join(", ");
  let choice = 0;
  const tryIt = make("button", {id: "try", disabled: true, title: changes, hidden: !changes}, "Try it");
  const check = make("button", {id: "check", className: "main", disabled: true}, "Check my answer");
  tryIt.onclick = () => change(lesson.change, lesson.after || undefined);
  check.onclick = () => judge(lesson, () => call("check", {lesson: state.place.lesson, choice}),
    ["✓ The simulation agrees.", "✗ The simulation shows otherwise."],
    (evidence) => `For that, ${evidence.replace("did not: ", "")}. Try it, and look again.`);
  const options = lesson.choices.map((text, n) => {
    const onchange = () => {
      choice = n + 1;
      tryIt.disabled = check.disabled = false;
    };
    return make("label", {className: "choice"}, make("input", {type: "radio", name: "choice", onchange}), text);
  });
  return [make("fieldset", {}, make("legend", {}, lesson.question), ...options),
    make("div", {className: "group"}, tryIt, check)];
}

/** @param {Lesson} lesson @param {string[]} tools */
function repair(lesson, tools) {
  const {pins, settings, registers} = state.board;
  const entries = tools.flatMap((tool) =>
    [...pins, ...settings, ...registers].filter(({name}) => name.toLowerCase() === tool.toLowerCase()));
  const hints = make("ol", {id: "hints"});
  hints.setAttribute("aria-live", "polite");
  const hint = make("button", {id: "hint", hidden: !lesson.hints.length}, "Give me a hint");
  const check = make("button", {id: "check", className: "main"}, "Check my repair");
  hint.onclick = () => {
    hints.appendChild(make("li", {}, lesson.hints[hints.children.length])).scrollIntoView({block: "nearest"});
    if (hints.children.length < lesson.hints.length) return;
    check.focus();
    hint.disabled = true;
  };
  check.onclick = () => judge(lesson, () => call("judge"), ["✓ Repaired.", "✗ Not repaired yet."], (why) => why);
  return [make("fieldset", {}, make("legend", {}, lesson.question), ...entries.map((one) => widgetFor(one, "tool"))),
    make("div", {className: "group"}, hint, check), hints];
}

/** @param {Lesson} lesson */
function showLesson(lesson) {
  const kind = ofItsKind(lesson);
  const number = kind.indexOf(lesson) + 1;
  const next = kind[number];
  const verdict = make("div", {id: "verdict"});
  verdict.setAttribute("role", "status");
  const back = () => {
    listLessons();
    byId(`${lesson.tools ? "exercise" : "lesson"}-${number}`).focus();
  };
  byId("lessons").replaceChildren(
    make("div", {className: "group"}, make("button", {id: "all-lessons", onclick: back}, "← All"),
      make("button", {id: "again", onclick: () => open(lesson)}, "Start again"),
      make("button", {id: "next", hidden: !next, onclick: () => open(next)}, "Next →")),
    make("h2", {tabIndex: -1}, `${lesson.tools ? "Repair " : ""}${number}. ${lesson.name}`), ...paragraphs(lesson.text),
    ...(lesson.tools ? repair(lesson, lesson.tools) : prediction(lesson)), verdict);
  document.body.classList.add("in-lesson");
}

function listLessons() {
  const done = passed();
  /** @param {string} kind */
  const list = (kind) => make("ol", {id: `${kind}-list`},
    ...state.lessons.filter(({tools}) => Boolean(tools) === (kind === "exercise")).map((lesson, n) => make("li", {},
      make("button", {id: `${kind}-${n + 1}`, onclick: () => open(lesson)}, lesson.name),
      done.includes(lesson.id) ? " ✓" : "")));
  byId("lessons").replaceChildren(
    make("h2", {tabIndex: -1}, "How a CCD makes a picture"),
    make("p", {className: "quiet"}, "Predict what a change will do, try it, and let the simulation check you."),
    list("lesson"),
    make("h2", {}, "Repair a camera"),
    make("p", {className: "quiet"}, "Each has a hidden fault. Find it with the analyser, and put it right."),
    list("exercise"));
  document.body.classList.remove("in-lesson");
}

export function startLessons() {
  on(["board"], () => {
    const lesson = openLesson();
    if (lesson) showLesson(lesson);
    else listLessons();
  });
}
