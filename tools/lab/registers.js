// Registers by name.
import {change} from "./board.js";
import {byId, make} from "./dom.js";
import {registerValue} from "./format.js";
import {maySet, on, state} from "./state.js";

const HIGHLIGHT_MILLISECONDS = 4000;

/** @type {{register: Named, row: HTMLElement, input: HTMLInputElement, shown: string, changed: number}[]} */
let rows = [];

function build() {
  rows = state.board.registers.map((register) => {
    const {name, description, address, origin, access, inert} = register;
    const input = make("input", {id: `register-${name}`, readOnly: access === "read-only" || !maySet(name)});
    input.setAttribute("aria-label", name);
    input.onchange = () => change({[name]: input.value});
    const heading = make("th", {scope: "row"}, origin === "assumed" ? `${name} ≈` : name,
      make("small", {}, `${address} · ${description}${inert ? " (no effect)" : ""}`));
    return {register, row: make("tr", {}, heading, make("td", {}, input)), input, shown: "", changed: -Infinity};
  });
  const none = make("tr", {}, make("td", {}, "This board has no registers. Its pins are under Controls."));
  byId("register-rows").replaceChildren(...(rows.length ? rows.map(({row}) => row) : [none]));
  filter();
}

function update() {
  const now = performance.now();
  for (const entry of rows) {
    const text = registerValue(Number(state.values[entry.register.name]), entry.register.width || 8);
    if (entry.shown && entry.shown !== text) entry.changed = now;
    entry.shown = text;
    if (entry.input !== document.activeElement && entry.input.value !== text) entry.input.value = text;
    entry.row.classList.toggle("changed", now - entry.changed < HIGHLIGHT_MILLISECONDS);
  }
}

function filter() {
  const wanted = /** @type {HTMLInputElement} */ (byId("register-filter")).value.toLowerCase();
  for (const {row} of rows) row.hidden = !String(row.textContent).toLowerCase().includes(wanted);
}

export function startRegisters() {
  byId("register-filter").oninput = filter;
  on(["board"], build);
  on(["values"], update);
}
