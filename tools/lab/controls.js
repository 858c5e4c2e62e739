// The Controls tab: the scene and its light, the camera, its pins, and what can go wrong.
import {complain, post} from "./api.js";
import {inTurn, showChange} from "./board.js";
import {byId, make} from "./dom.js";
import {labels} from "./labels.js";
import {on, openLesson, state} from "./state.js";
import {row, widgetFor} from "./widgets.js";

const LARGEST_PHOTOGRAPH = 32 << 20;

function photographRow() {
  const picker = make("input", {id: "photograph", type: "file", accept: "image/png,image/jpeg"});
  picker.onchange = () => {
    const file = picker.files && picker.files[0];
    if (!file) return;
    if (file.size > LARGEST_PHOTOGRAPH) return complain("A photograph may have up to 32 MiB.");
    inTurn(() => post(`photograph?visit=${state.place.visit}`, file).then(() => showChange()));
  };
  return row({label: "Your photograph", title: "PNG or JPEG"}, picker);
}

/** @param {string} title @param {HTMLElement[]} rows */
function section(title, rows) {
  return rows.length ? [make("h2", {}, title), ...rows] : [];
}

function build() {
  const lesson = openLesson();
  if (lesson && lesson.tools) {
    return byId("controls").replaceChildren(make("p", {}, "An exercise has its own tools. They are under Lessons."));
  }
  const known = labels();
  const order = Object.keys(known);
  const settings = [...state.board.settings].sort((one, other) => order.indexOf(one.name) - order.indexOf(other.name));
  const widgets = (/** @type {Named[]} */ entries) => entries.map((entry) => widgetFor(entry, "set"));
  const world = settings.filter(({name}) => order.includes(name) && known[name].ofTheWorld);
  const hasScene = world.some(({name}) => name === "scene");
  const [scene, ...light] = widgets(world);
  const faults = settings.filter(({name}) => name.startsWith("fault."));
  const others = settings.filter((setting) => !world.includes(setting) && !faults.includes(setting));
  byId("controls").replaceChildren(
    ...section("Scene and light", scene ? [scene, ...(hasScene ? [photographRow()] : []), ...light] : []),
    ...section("Camera", widgets(others)),
    ...section("Pins: on is high", widgets(state.board.pins.filter((pin) => "default" in pin && !pin.alias))),
    ...section("Break things", widgets(faults)));
}

export function startControls() {
  on(["board"], build);
}
