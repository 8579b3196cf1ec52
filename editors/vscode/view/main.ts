// The view. Its only state is a query; every action changes that and asks the server.
//
// The query names its place by a walk, not by a state's number, so the view stays at the same situation
// when an edit or the filter changes the skeleton.

import { Graphviz } from "@hpcc-js/wasm-graphviz";

import type { FromView, Query, ToView, View } from "../src/protocol.ts";
import { Camera } from "./camera.ts";
import { drawDetails } from "./details.ts";
import { html, prose } from "./dom.ts";
import { exportSvg } from "./export.ts";
import { drawLegend } from "./legend.ts";
import { Picture, trailOf } from "./picture.ts";
import { splitter } from "./splitter.ts";
import { Stepper } from "./stepper.ts";
import { Toolbar } from "./toolbar.ts";
import "./view.css";
import "./stepper.css";

/** How long, in milliseconds, the view stays as it is while a better answer is on its way. */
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
const stepper = new Stepper({
  walk(steps) {
    go(at({ steps }));
  },
  tell(story) {
    go({ story });
  },
  point(pointedAt) {
    go({ ...query, pointedAt });
  },
  reveal(mark) {
    post({ type: "reveal", mark });
  },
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
  const nowhere = { steps: undefined, state: undefined, focus: undefined, pointedAt: undefined };
  return { ...query, ...nowhere, edited: true, ...place };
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
  const isSettled = !view.diagram?.provisional && (awaited || !(view.busy || view.stale));
  if (isSettled) {
    awaited = false;
    held = undefined;
    draw(view);
  } else {
    holdBack(view);
  }
  // The server has waited a moment before it answered, so this is no busy loop.
  if (view.pending) {
    ask();
  }
}

function holdBack(view: View): void {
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
  const { classList } = document.body;
  classList.toggle("no-walk", view.diagram === null);
  classList.toggle("empty", view.scene === null && view.summary === null);
  classList.toggle("summary", view.summary !== null);
  classList.toggle("paper", view.scene?.paper === true);
  classList.toggle("contest", view.diagram?.contest === true);
  classList.toggle("stale", view.stale);
  notes.replaceChildren(...view.notes.map((note) => html("p", {}, ...prose(note))));
  toolbar.draw(view, query);
  post({ type: "mark", ranges: view.marks });
  if (view.diagram) {
    // From now on the query has the walk and the picture, so that they outlast their story.
    query = { ...query, picture: view.picture, output: view.output ?? undefined };
    if (!view.diagram.provisional && !(query.edited && query.steps)) {
      query = { ...query, steps: view.diagram.steps, state: undefined, focus: undefined };
    }
    stepper.draw(view, view.diagram, query);
  }
  try {
    drawPicture(view);
  } catch (error) {
    draw({ ...view, scene: null, summary: null, notes: [`The picture could not be drawn: ${String(error)}`] });
  }
}

function drawPicture(view: View): void {
  const drawn = view.scene ? { dot: view.scene.dot, ...trailOf(view.scene.walk) } : view.summary;
  if (view.scene) {
    details.replaceChildren(...drawDetails(view, view.scene.details, choose));
  }
  if (drawn) {
    if (picture?.dot !== drawn.dot) {
      picture = new Picture(graphviz, drawn.dot, camera.element.getBoundingClientRect(), choose);
    }
    camera.show(picture.element, picture.isChain);
    camera.keepInSight(picture.mark(drawn));
  }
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

document.body.classList.add("empty", "no-walk");
document.body.append(
  stepper.element,
  splitter(stepper.element, "above", "Height of the walk"),
  toolbar.element,
  notes,
  camera.element,
  drawLegend(),
  splitter(details, "below", "Height of the state's details"),
  details,
);
post({ type: "ready" });
