// Calls to camsim.
import {byId} from "./dom.js";

let messageTimer = 0;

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
  const response = await fetch(path, {method: "POST", body}).catch(() => {
    throw new Error("camsim does not answer. Is it still running?");
  });
  if (!response.ok) throw new Error(`camsim refused that: ${response.statusText}.`);
  const reply = await response.json();
  if (!reply.ok) throw new Error(reply.error);
  return reply;
}

/** @param {string} name @param {object} [details] */
export function call(name, details = {}) {
  return post("call", JSON.stringify({call: name, ...details}));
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
