import {startAnalyser} from "./analyser.js";
import {handlers, inTurn} from "./board.js";
import {startCharge} from "./charge.js";
import {startControls} from "./controls.js";
import {byId, startTabs} from "./dom.js";
import {startEditor} from "./editor.js";
import {startLessons} from "./lessons.js";
import {startLinks, writingLinks} from "./link.js";
import {startLoops} from "./loops.js";
import {startPicture} from "./picture.js";
import {startRegisters} from "./registers.js";
import {startScopes} from "./scopes.js";
import {startSensor} from "./sensor.js";
import {state} from "./state.js";
import {startTraffic} from "./traffic.js";
import {startTransport} from "./transport.js";
import {arrive, goTo} from "./visit.js";
import {keepWatching} from "./watch.js";

for (const start of [startTabs, startTransport, startPicture, startAnalyser, startEditor, startSensor, startCharge,
  startScopes, startLoops, startRegisters, startTraffic, startControls, startLessons, startLinks]) start();

byId("edit-open").onclick = () =>
  goTo({board: state.board.opening.editorBoard}).then(() => byId("tab-editor").click());
handlers.unseated = () => inTurn(() => arrive(true));
window.onhashchange = () => {
  writingLinks(false);
  inTurn(() => arrive(false));
};
inTurn(() => arrive(false)).then(keepWatching);
