// What a connected host says, decoded, and which rules it breaks.
import {call, latestOnly} from "./api.js";
import {byId, make} from "./dom.js";
import {on} from "./state.js";

const MOST_SHOWN = 300;

/** @param {{time: number, bytes: string, text: string, rule?: string, remedy?: string}} event */
function item({time, bytes, text, rule, remedy}) {
  return make("li", {className: rule ? "misuse" : ""},
    make("code", {className: "quiet"}, `${time.toFixed(3)} s  ${bytes || ""}`),
    ...(rule ? [make("b", {}, `⚠ ${rule}`)] : []),
    make("span", {}, text),
    ...(rule ? [make("i", {}, String(remedy))] : []));
}

export function startTraffic() {
  const list = byId("events");
  let after = 0;
  on(["board"], () => {
    after = 0;
    list.replaceChildren();
    byId("traffic-hint").textContent =
      "What a host says to the board appears here, newest first. "
      + "To connect one to the board that you started: camsim exec --attach -- COMMAND";
  });
  on(["values"], latestOnly(async () => {
    const {events} = await call("events", {after});
    for (const event of events) {
      after = event.number;
      list.prepend(item(event));
    }
    while (list.children.length > MOST_SHOWN) list.children[MOST_SHOWN].remove();
  }));
}
