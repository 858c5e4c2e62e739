// The control that suits a pin, a setting or a register: a switch, a slider or a list.
import {change} from "./board.js";
import {byId, make} from "./dom.js";
import {CCD_WIRES, labels} from "./labels.js";
import {on, state} from "./state.js";

/** @typedef {import("./labels.js").Label & {name: string, id: string, title: string}} Spec */

const SLIDER_STEPS = 200;

/**
 * Each shows the board's value in its control, for as long as that is on the page.
 * @type {{control: HTMLElement, show: () => void}[]}
 */
let followers = [];
let changing = 0;

/** @param {HTMLElement} control @param {string} name @param {(value: string) => void} show */
function follow(control, name, show) {
  const follower = {control, show: () => name in state.values && show(String(state.values[name]))};
  followers.push(follower);
  follower.show();
}

function followAll() {
  followers = followers.filter(({control}) => control.isConnected);
  if (changing > 0) return;
  for (const {control, show} of followers) if (!control.matches(":active, input:not([type]):focus")) show();
}

/** @param {string} name @param {string | number} value */
async function set(name, value) {
  ++changing;
  await change({[name]: value});
  --changing;
  followAll();
}

/** @param {string} id @param {[string | number, string][]} choices */
function menu(id, choices) {
  return make("select", {id}, ...choices.map(([value, text]) => make("option", {value: String(value)}, text)));
}

/** @param {HTMLSelectElement} select @param {string} value Added to the list, if it was set elsewhere. */
function pick(select, value) {
  if (![...select.options].some((option) => option.value === value)) {
    select.append(make("option", {value}, value.includes("/") ? "from a file" : value));
  }
  if (select.value !== value) select.value = value;
}

/** @param {{label: string, title: string}} spec @param {HTMLElement[]} controls */
export function row({label, title}, ...controls) {
  return make("label", {className: "row", title}, make("span", {}, label), ...controls);
}

/** @param {Spec} spec @param {[string | number, string][]} choices */
function menuRow(spec, choices) {
  const select = menu(spec.id, choices);
  select.onchange = () => set(spec.name, select.value);
  follow(select, spec.name, (value) => pick(select, value));
  return row(spec, select);
}

/** @param {Spec} spec @param {number[]} range @param {boolean} whole */
function sliderRow(spec, [low, high], whole) {
  const {name, id, logarithmic, unit = "#", names = {}} = spec;
  const isChance = low === 0 && high === 1;
  const slider = make("input", {id, type: "range", min: String(low), max: String(high), step: isChance ? "0.01" : "1"});
  if (logarithmic) Object.assign(slider, {min: "0", max: String(SLIDER_STEPS / 2)});
  else if (!whole && !isChance && high - low > SLIDER_STEPS) slider.step = String((high - low) / SLIDER_STEPS);
  const reading = make("output", {});
  const value = () => logarithmic
    ? Number((low * (high / low) ** (slider.valueAsNumber / Number(slider.max))).toPrecision(2)) : slider.valueAsNumber;
  const read = (/** @type {number} */ number) => {
    reading.value = names[number] || (isChance ? `${Math.round(100 * number)} %` : unit.replace("#", String(number)));
    slider.setAttribute("aria-valuetext", reading.value);
  };
  slider.oninput = () => read(value());
  slider.onchange = () => set(name, value());
  follow(slider, name, (text) => {
    const number = Number(text);
    read(number);
    if (number === value()) return;
    const share = Math.log(Math.max(number, low) / low) / Math.log(high / low);
    slider.valueAsNumber = logarithmic ? share * Number(slider.max) : number;
  });
  return row(spec, slider, reading);
}

/** @param {Spec} spec @param {(Node | string)[]} words */
function switchRow({name, id, title}, ...words) {
  const box = make("input", {id, type: "checkbox"});
  box.setAttribute("role", "switch");
  box.onchange = () => set(name, Number(box.checked));
  follow(box, name, (value) => { box.checked = value === "1"; });
  return make("label", {className: "switch", title}, box, make("span", {}, ...words));
}

/** @param {Spec} spec @param {[string, string[]]} second */
function wireRow(spec, [separator, details]) {
  const {name, id, names = {}} = spec;
  const pin = menu(id, ["none", ...CCD_WIRES].map((wire) => [wire, wire]));
  const detail = menu(`${id}-detail`, details.map((value) => [value, names[value] || value]));
  detail.setAttribute("aria-label", `${spec.label}: ${details === CCD_WIRES ? "the other" : "how"}`);
  const apply = () => set(name, pin.value === "none" ? "none" : pin.value + separator + detail.value);
  pin.onchange = detail.onchange = apply;
  follow(pin, name, (value) => {
    const [first, second] = value.split(/[:,]/);
    pick(pin, first);
    if (second) pick(detail, second);
  });
  return row(spec, make("span", {className: "group"}, pin, detail));
}

/** @param {Spec} spec */
function textRow(spec) {
  const input = make("input", {id: spec.id});
  input.onchange = () => set(spec.name, input.value);
  follow(input, spec.name, (value) => { input.value = value; });
  return row(spec, input);
}

/** @param {Spec} spec @param {string} text */
function buttonRow({name, id, label, title}, text) {
  const onclick = () => name === "retime" ? byId("tab-editor").click() : set(name, 1);
  return make("div", {className: "row", title}, make("span", {}, label), make("button", {id, onclick}, text));
}

/** @param {Named} entry @param {string} prefix Of the control's id. */
export function widgetFor(entry, prefix) {
  const {name, description, direction, address, width = 8} = entry;
  const known = !direction && !address && labels()[name];
  /** @type {Spec} */
  const spec = {name, id: `${prefix}-${name}`, title: `${name}: ${description}`, ...(known || {label: description})};
  const whole = Boolean(address || entry.whole);
  const range = spec.range || (address ? [0, 2 ** width - 1] : entry.range);
  if (direction || (address && width === 1)) return switchRow(spec, make("b", {}, name), ` ${description}`);
  if (address) spec.label = `${name}: ${description}`;
  if (spec.button) return buttonRow(spec, spec.button);
  if (spec.second) return wireRow(spec, spec.second);
  if (spec.choices) return menuRow(spec, spec.choices);
  if (entry.choices) return menuRow(spec, entry.choices.map((choice) => [choice, choice]));
  if (range && whole && range[0] === 0 && range[1] === 1) return switchRow(spec, spec.label);
  return range ? sliderRow(spec, range, whole) : textRow(spec);
}

on(["values"], followAll);
