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

/** @param {string} panel */
export function showTab(panel) {
  const chosen = document.getElementById(`tab-${panel}`);
  if (!chosen || !chosen.parentElement) return;
  for (const tab of chosen.parentElement.children) {
    tab.setAttribute("aria-selected", String(tab === chosen));
    byId(tab.id.slice("tab-".length)).hidden = tab !== chosen;
  }
}

export function startTabs() {
  for (const tab of document.querySelectorAll("[role=tab]")) {
    tab.addEventListener("click", () => showTab(tab.id.slice("tab-".length)));
  }
}
