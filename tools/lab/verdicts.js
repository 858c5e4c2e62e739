// The list of rules beside the timing editor, and the box for the user's own.
import {byId, make} from "./dom.js";

const MARKS = {"pass": "✓", "fail": "✗", "not judged": "?"};

/** The example in the box is nobody's rules until the box has been opened. */
let wasOpened = false;

/** @returns {string} The text of the user's rule file; empty if the built-in rules apply. */
export function ownRules() {
  const {value} = /** @type {HTMLTextAreaElement} */ (byId("own-rules-text"));
  return wasOpened && value.trim() ? value : "";
}

/** @param {() => void} changed Called whenever `ownRules` has another text. */
export function startOwnRules(changed) {
  let known = "";
  byId("own-rules").ontoggle = byId("own-rules-text").oninput = () => {
    wasOpened = true;
    if (ownRules() === known) return;
    known = ownRules();
    byId("own-rules-used").hidden = !known;
    changed();
  };
}

/** @param {Rule} rule */
function ruleItem({rule, description, verdict, limit, measured, gaps}) {
  const finding = verdict === "fail" ? `${measured}; the limit is ${limit}`
    : verdict === "pass" ? measured : `not judged: ${measured}`;
  const details = [finding, ...gaps.map((gap) => `not judged: ${gap}`)].join("; ");
  return make("li", {className: verdict.replace(" ", "-"), id: `rule-${rule}`},
    make("b", {}, `${MARKS[verdict]} `), description || rule,
    make("small", {}, description ? `${rule}: ${details}` : details));
}

/** @param {Rule[]} rules @param {(Node | string)[]} notice */
function show(rules, ...notice) {
  byId("rules").replaceChildren(...rules.map(ruleItem));
  byId("rules").setAttribute("aria-busy", "false");
  const box = byId("rules-notice");
  // A screen reader would read the same notice out again.
  if (make("div", {}, ...notice).textContent !== box.textContent) box.replaceChildren(...notice);
}

/** @param {Rule[]} rules */
export function showVerdicts(rules) {
  show(rules);
}

/** @param {string} reason */
export function showNoVerdicts(reason) {
  show([], make("p", {className: "quiet"}, reason));
}

/** @param {string} message camsim's, which begins "rules:3: " if it blames a line of the user's. */
export function showMistake(message) {
  const [, number, cause] = /^rules:(\d+): ([^]*)/.exec(message) || [];
  const line = number ? ownRules().split("\n")[Number(number) - 1] : "";
  show([], make("p", {className: "mistake"}, number ? `Line ${number}: ${cause}` : message),
    ...line ? [make("code", {}, line)] : []);
}

/** Takes the verdicts down. The rules' names stay, so that the list does not jump while an edge is dragged. */
export function awaitVerdicts() {
  byId("rules-notice").replaceChildren();
  byId("rules").setAttribute("aria-busy", "true");
  for (const item of byId("rules").children) item.className = "awaited";
  for (const mark of byId("rules").querySelectorAll("b")) mark.textContent = "· ";
  for (const details of byId("rules").querySelectorAll("small")) details.textContent = "…";
}
