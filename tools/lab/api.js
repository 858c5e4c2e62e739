// Calls to camsim.
import {byId} from "./dom.js";
import {state} from "./state.js";

let messageTimer = 0;

/** camsim has no seat for this browser (`full`), or has given it another board (`moved`). */
export class Refusal extends Error {
  /** @param {{error: string, full?: boolean, moved?: boolean}} reply */
  constructor({error, full, moved}) {
    super(error);
    this.unseated = Boolean(full || moved);
    this.full = Boolean(full);
  }
}

/**
 * What a browser keeps between visits. One that forbids it starts afresh each time.
 * @param {string} key @param {(kept: string) => string} update
 */
export function remember(key, update) {
  try {
    localStorage.setItem(key, update(localStorage.getItem(key) || ""));
    return String(localStorage.getItem(key));
  } catch (forbidden) {
    return update("");
  }
}

const browser = remember("browser", (kept) => kept || crypto.getRandomValues(new Uint32Array(4)).join("-"));

/** @param {unknown} problem */
export function complain(problem) {
  const message = byId("message");
  message.textContent = problem instanceof Error ? problem.message : String(problem);
  message.hidden = false;
  clearTimeout(messageTimer);
  messageTimer = setTimeout(() => { message.hidden = true; }, 5000);
}

/** @param {string} path @param {BodyInit} body @returns {Promise<any>} */
export async function post(path, body) {
  const response = await fetch(path, {method: "POST", body, headers: {"Camsim-Browser": browser}}).catch(() => {
    throw new Error("camsim does not answer. Is it still running?");
  });
  if (!response.ok) throw new Error(`camsim refused that: ${response.statusText}.`);
  const reply = await response.json();
  if (!reply.ok) throw new Refusal(reply);
  return reply;
}

/** @param {string} name @param {object} [details] */
export function call(name, details = {}) {
  return post("call", JSON.stringify({call: name, visit: state.place.visit, ...details}));
}

/** @param {string} base64 */
export function decode(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let n = 0; n < text.length; ++n) bytes[n] = text.charCodeAt(n);
  return bytes;
}

/**
 * Wraps `work` so that requests made while it runs become one more run.
 * @param {() => Promise<void>} work
 */
export function latestOnly(work) {
  let running = false;
  let wanted = false;
  return async () => {
    wanted = true;
    if (running) return;
    for (running = true; wanted;) {
      wanted = false;
      // What is asked of a frame may fail because a newer one, which asks again, has replaced it.
      await work().catch(() => undefined);
    }
    running = false;
  };
}
