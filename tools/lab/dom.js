import {announce} from "./state.js";

/** @param {string} id */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * Children that are strings become text, never markup.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children
 */
export function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** @param {string} text */
export function paragraphs(text) {
  return text.split("\n").filter(Boolean).map((paragraph) => make("p", {}, paragraph));
}

/** @param {string} name @param {string} text */
export function download(name, text) {
  const href = URL.createObjectURL(new Blob([text]));
  make("a", {href, download: name}).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

/** @param {Element} tab */
function panelOf(tab) {
  return tab.id.slice("tab-".length);
}

/** @param {string} list The id of a row of tabs. */
export function shownTab(list) {
  const tab = byId(list).querySelector("[aria-selected=true]");
  return tab ? panelOf(tab) : "";
}

/** @param {string} panel */
export function showTab(panel) {
  const chosen = document.getElementById(`tab-${panel}`);
  if (!chosen || !chosen.parentElement) return;
  for (const tab of chosen.parentElement.querySelectorAll("button")) {
    tab.setAttribute("aria-selected", String(tab === chosen));
    tab.tabIndex = tab === chosen ? 0 : -1;
    byId(panelOf(tab)).hidden = tab !== chosen;
  }
  announce("tab");
}

export function startTabs() {
  for (const list of document.querySelectorAll("[role=tablist]")) {
    const tabs = [...list.querySelectorAll("button")];
    tabs.forEach((tab, n) => {
      tab.addEventListener("click", () => showTab(panelOf(tab)));
      tab.onkeydown = ({key}) => {
        if (key !== "ArrowLeft" && key !== "ArrowRight") return;
        const next = tabs[(n + (key === "ArrowLeft" ? tabs.length - 1 : 1)) % tabs.length];
        next.focus();
        next.click();
      };
    });
    showTab(panelOf(tabs[0]));
  }
}
