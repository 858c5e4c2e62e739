import {startAnalyser} from "./analyser.js";
import {call} from "./api.js";
import {inTurn, keepWatching, loadBoard} from "./board.js";
import {startCharge} from "./charge.js";
import {startControls} from "./controls.js";
import {byId, make, showTab, startTabs} from "./dom.js";
import {listLessons, startLessons} from "./lessons.js";
import {startLoops} from "./loops.js";
import {startPicture} from "./picture.js";
import {startRegisters} from "./registers.js";
import {startScopes} from "./scopes.js";
import {state} from "./state.js";
import {startTraffic} from "./traffic.js";
import {startTransport} from "./transport.js";

async function enterBoard() {
  await loadBoard();
  showTab(state.board.board === "cxd1261" ? "charge" : "scopes");
}

/** @param {string[]} boards @param {boolean} home */
function offerBoards(boards, home) {
  const menu = /** @type {HTMLSelectElement} */ (byId("board"));
  menu.append(make("option", {value: ""}, "the one you started"),
    ...boards.map((board) => make("option", {value: board}, `a new ${board}`)));
  menu.value = home ? "" : state.board.board;
  menu.onchange = () => inTurn(async () => {
    await call("open", menu.value ? {board: menu.value} : {});
    listLessons();
    await enterBoard();
  });
}

async function start() {
  const {boards, scenes, lessons, home} = await call("catalogue");
  for (const begin of [startTabs, startTransport, startPicture, startAnalyser, startCharge, startScopes,
    startLoops, startRegisters, startTraffic]) begin();
  startControls(scenes);
  startLessons(lessons);
  await enterBoard();
  offerBoards(boards, home);
  showTab(state.board.registers.length ? "registers" : "lessons");
}

inTurn(start).then(keepWatching);
