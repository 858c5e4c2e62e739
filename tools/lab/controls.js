// The scene, the light, switches for the pins, faults, and the board's other settings.
import {complain, post} from "./api.js";
import {change, inTurn, showChange} from "./board.js";
import {byId, make} from "./dom.js";
import {on, state} from "./state.js";

const LARGEST_PHOTOGRAPH = 32 << 20;
const CCD_WIRES = ["XV1", "XV2", "XV3", "XV4", "XSG1", "XSG2", "XSUB", "H1", "H2", "RG", "SHP", "SHD"];
/** @type {Record<string, [string, number, number]>} */
const SLIDERS = {
  lux: ["Light, lux", 1, 200000], kelvin: ["Colour, kelvin", 2000, 12000], f_number: ["Lens, f/", 1, 22],
};
/** @type {Record<string, [string, string, string[]]>} */
const BREAKS = {
  "fault.hold_pin": ["Hold a pin", ":", ["0", "1"]],
  "fault.swap_pins": ["Swap two", ",", CCD_WIRES],
  "fault.shift_pin": ["Delay a pulse", ":", ["10ns", "20ns", "40ns", "1us", "5us", "30us"]],
};

/**
 * Each shows the board's value in its control.
 * @type {(() => void)[]}
 */
let followers = [];

/** @param {HTMLElement} control @param {() => void} show */
function follow(control, show) {
  followers.push(() => control.matches(":active, input:not([type]):focus, select:focus") || show());
}

/** @param {string} id @param {string[]} choices @param {() => void} onchange */
function menu(id, choices, onchange) {
  return make("select", {id, onchange}, ...choices.map((choice) => make("option", {}, choice)));
}

/** @param {string} label @param {string} title @param {HTMLElement[]} controls */
function row(label, title, ...controls) {
  return make("label", {className: "row", title}, make("span", {}, label), ...controls);
}

/** @param {string} name @param {string} label @param {string[]} choices */
function menuRow(name, label, choices) {
  const select = menu(`set-${name}`, choices, () => change({[name]: select.value}));
  follow(select, () => { select.value = String(state.values[name]); });
  return row(label, "", select);
}

/**
 * It is logarithmic.
 * @param {string} name
 */
function sliderRow(name) {
  const [label, low, high] = SLIDERS[name];
  const slider = make("input", {id: `set-${name}`, type: "range", min: "0", max: "100"});
  const reading = make("output", {});
  const value = () => Number((low * (high / low) ** (slider.valueAsNumber / 100)).toPrecision(2));
  slider.oninput = () => { reading.value = String(value()); };
  slider.onchange = () => change({[name]: value()});
  follow(slider, () => {
    reading.value = String(state.values[name]);
    if (slider === document.activeElement) return;
    slider.valueAsNumber = 100 * Math.log(Math.max(Number(reading.value), low) / low) / Math.log(high / low);
  });
  return row(label, "", slider, reading);
}

function photographRow() {
  const picker = make("input", {id: "photograph", type: "file", accept: "image/png,image/jpeg"});
  picker.onchange = () => {
    const file = picker.files && picker.files[0];
    if (!file) return;
    if (file.size > LARGEST_PHOTOGRAPH) return complain("A photograph may have up to 32 MiB.");
    inTurn(() => post("photograph", file).then(() => showChange()));
  };
  return row("Your photograph", "PNG or JPEG", picker);
}

/** @param {Named} pin */
function switchRow({name, description}) {
  const box = make("input", {id: `set-${name}`, type: "checkbox"});
  box.onchange = () => change({[name]: Number(box.checked)});
  follow(box, () => { box.checked = state.values[name] === 1; });
  return make("label", {className: "switch"}, box, make("b", {}, name),
    make("span", {className: "quiet"}, description));
}

/** @param {string} name */
function breakRow(name) {
  const [label, separator, details] = BREAKS[name];
  const apply = () => change({[name]: pin.value === "none" ? "none" : pin.value + separator + detail.value});
  const pin = menu(`set-${name}`, ["none", ...CCD_WIRES], apply);
  const detail = menu(`set-${name}-detail`, details, apply);
  detail.setAttribute("aria-label", `${label}: how`);
  follow(pin, () => {
    const [first, second] = String(state.values[name]).split(separator);
    pin.value = first;
    if (second && detail !== document.activeElement) detail.value = second;
  });
  return row(label, "", make("span", {className: "group"}, pin, detail));
}

/** @param {Named} setting */
function textRow({name, description}) {
  const input = make("input", {id: `set-${name}`});
  input.onchange = () => change({[name]: input.value});
  follow(input, () => { input.value = String(state.values[name]); });
  return row(name, description, input);
}

/** @param {string[]} scenes */
function build(scenes) {
  followers = [];
  const {pins, settings} = state.board;
  const hasControl = (/** @type {string} */ name) =>
    name in SLIDERS || name in BREAKS || name === "scene" || name === "mains";
  const others = settings.filter(({name}) => !hasControl(name));
  const isFault = (/** @type {Named} */ {name}) => name.startsWith("fault.");
  byId("controls").replaceChildren(
    menuRow("scene", "Scene", scenes), photographRow(), ...Object.keys(SLIDERS).map(sliderRow),
    menuRow("mains", "Flicker, Hz", ["0", "50", "60"]),
    make("h3", {}, "Break things"),
    ...settings.filter(({name}) => name in BREAKS).map(({name}) => breakRow(name)),
    ...others.filter(isFault).map(textRow),
    make("h3", {}, "Pins: ticked is high"), ...pins.filter((pin) => "default" in pin).map(switchRow),
    make("h3", {}, "Other settings"), ...others.filter((setting) => !isFault(setting)).map(textRow));
}

/** @param {string[]} scenes */
export function startControls(scenes) {
  on(["board"], () => build(scenes));
  on(["values"], () => followers.forEach((show) => show()));
}
