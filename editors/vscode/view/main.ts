// The skeleton view. Its only state is a query; every action changes that and asks the server.
//
// The query names the chosen state by an input history, not by its number, so the view stays at
// the same situation when an edit or the filter changes the skeleton.

import { Graphviz } from "@hpcc-js/wasm-graphviz";

import type { FromView, Query, Scene, ToView, View } from "../src/protocol.ts";
import { Camera } from "./camera.ts";
import { drawDetails } from "./details.ts";
import { html, prose } from "./dom.ts";
import { exportSvg } from "./export.ts";
import { drawLegend } from "./legend.ts";
import { Picture } from "./picture.ts";
import { historyOf, Stepper } from "./stepper.ts";
import { Toolbar } from "./toolbar.ts";
import "./view.css";

/** How long, in milliseconds, a picture stays while the text has errors or is being analysed. */
const PATIENCE = 400;

const host = acquireVsCodeApi();
const graphviz = await Graphviz.load();

let query: Query = {};
let asked = 0;
/** Whether the user is waiting for the answer, as against an edit having caused the question. */
let awaited = false;
/** The latest answer that is held back, since a better one may follow at once. */
let held: View | undefined;
let timer: number | undefined;
let picture: Picture | undefined;

const camera = new Camera();
const notes = html("div", { id: "notes", role: "status" });
const details = html("section", { id: "details" });
const stepper = new Stepper((history) => {
  go(at({ history }));
});
const toolbar = new Toolbar(
  camera,
  (change) => {
    go({ ...query, ...change });
  },
  () => {
    if (picture) {
      const captions = [...notes.children].map((note) => note.textContent);
      post({ type: "export", svg: exportSvg(picture.element, captions) });
    }
  },
);

/** The same query at another place. */
function at(place: Query): Query {
  return { ...query, history: undefined, state: undefined, focus: undefined, ...place };
}

function post(message: FromView): void {
  host.postMessage(message);
}

function ask(): void {
  post({ type: "ask", id: ++asked, query });
}

function go(to: Query): void {
  query = to;
  awaited = true;
  held = undefined;
  ask();
}

function choose(state: number): void {
  go(at({ state }));
}

function receive(view: View): void {
  if (awaited || !(view.busy || view.stale)) {
    awaited = false;
    held = undefined;
    draw(view);
    return;
  }
  if (!held) {
    clearTimeout(timer);
    timer = setTimeout(() => {
      if (held) {
        draw(held);
      }
      held = undefined;
    }, PATIENCE);
  }
  held = view;
}

function draw(view: View): void {
  document.body.classList.toggle("empty", view.scene === null);
  document.body.classList.toggle("stale", view.stale);
  notes.replaceChildren(...view.notes.map((note) => html("p", {}, ...prose(note))));
  toolbar.draw(view, query);
  try {
    if (view.scene) {
      drawScene(view, view.scene);
    }
  } catch (error) {
    draw({ ...view, scene: null, notes: [`The skeleton could not be drawn: ${String(error)}`] });
  }
}

function drawScene(view: View, scene: Scene): void {
  if (!query.history?.length) {
    query = at({ history: historyOf(scene.walk) });
  }
  details.replaceChildren(...drawDetails(view, scene.details, choose));
  stepper.draw(view, scene.walk);
  if (picture?.dot !== scene.dot) {
    picture = new Picture(graphviz, scene.dot, camera.element.getBoundingClientRect(), choose);
  }
  camera.show(picture.element);
  camera.keepInSight(picture.mark(scene.walk));
}

window.addEventListener("message", ({ data }: MessageEvent<ToView>) => {
  if (data.type === "open") {
    go(data.query);
  } else if (data.type === "changed") {
    ask();
  } else if (data.id === asked) {
    receive(data.view);
  }
});

document.body.classList.add("empty");
document.body.append(
  toolbar.element,
  notes,
  camera.element,
  drawLegend(),
  html("footer", {}, details, stepper.element),
);
post({ type: "ready" });
