// The drawn skeleton or summary. Graphviz lays out the server's DOT, whose ids (`s3`, `e3-4`) let the walk be
// marked without a new layout.

import type { Graphviz } from "@hpcc-js/wasm-graphviz";

import type { Walk } from "../src/protocol.ts";
import { svg } from "./dom.ts";
import { stateName } from "./words.ts";

/** Left to right is chosen only if it lets the picture be this much larger. */
const CLEARLY_LARGER = 1.15;
const HALO = 5;

/** The ids of what a walk has passed, of the node that it is in, and of the edge that it would take next. */
export interface Trail {
  walked: string[];
  current: string | null;
  next?: string;
}

export function trailOf(walk: Walk): Trail {
  const states = walk.steps.map((step) => step.state);
  const edges = states.map((state, at) => `e${String(state)}-${String(states[at + 1] ?? walk.next)}`);
  const nodes = states.map(stateName);
  const [current, next] = [nodes.pop() ?? null, edges.pop() ?? ""];
  return { walked: ["initial", ...nodes, ...edges], current, next };
}

export class Picture {
  readonly element: SVGSVGElement;
  /** Whether the server has laid it out, as it does for a long chain of states. */
  readonly isChain: boolean;

  constructor(
    graphviz: Graphviz,
    readonly dot: string,
    frame: DOMRect,
    choose: (state: number) => void,
  ) {
    const scale = ({ viewBox }: SVGSVGElement): number =>
      Math.min(1, frame.width / viewBox.baseVal.width, frame.height / viewBox.baseVal.height);
    this.isChain = dot.includes("layout=nop2");
    this.element = layOut(graphviz, dot, "TB");
    if (scale(this.element) * CLEARLY_LARGER < 1 && !this.isChain) {
      const across = layOut(graphviz, dot, "LR");
      this.element = scale(across) > scale(this.element) * CLEARLY_LARGER ? across : this.element;
    }
    for (const node of this.element.querySelectorAll<SVGGElement>(".node")) {
      if (/^s\d+$/.test(node.id)) {
        makeButton(node, () => {
          choose(Number(node.id.slice(1)));
        });
      }
    }
  }

  /** Returns the current node's element. */
  mark(trail: Trail): SVGGElement | undefined {
    for (const element of this.element.querySelectorAll(".node, .edge")) {
      element.classList.remove("walked", "current", "next");
    }
    for (const id of trail.walked) {
      this.find(id)?.classList.add("walked");
    }
    this.find(trail.current)?.classList.add("current");
    this.find(trail.next)?.classList.add("next");
    const current = this.element.querySelector<SVGGElement>(".current") ?? undefined;
    this.element.querySelector(".halo")?.remove();
    current?.append(halo(current));
    return current;
  }

  private find(id: string | null | undefined): Element | null {
    return id ? this.element.querySelector(`#${id}`) : null;
  }
}

function layOut(graphviz: Graphviz, dot: string, direction: "TB" | "LR"): SVGSVGElement {
  const text = graphviz.dot(dot.replace("{", `{ rankdir=${direction}`));
  const parsed = new DOMParser().parseFromString(text, "image/svg+xml").documentElement;
  if (!(parsed instanceof SVGSVGElement) || parsed.querySelector("parsererror")) {
    throw new Error("Graphviz gave no SVG");
  }
  // The titles are Graphviz's own names, such as `s1->s2`.
  for (const title of parsed.querySelectorAll("title")) {
    title.remove();
  }
  parsed.setAttribute("width", String(parsed.viewBox.baseVal.width));
  parsed.setAttribute("height", String(parsed.viewBox.baseVal.height));
  return document.adoptNode(parsed);
}

/** A glow around a state. Its outline already tells of a `?`, and a second line would mean acceptance. */
function halo(node: SVGGElement): SVGElement {
  const { x, y, width, height } = node.getBBox();
  const rx = node.querySelector("ellipse") ? width / 2 + HALO : 12 + HALO;
  return svg("rect", {
    class: "halo",
    x: x - HALO,
    y: y - HALO,
    width: width + 2 * HALO,
    height: height + 2 * HALO,
    rx,
  });
}

function makeButton(node: SVGGElement, press: () => void): void {
  node.setAttribute("role", "button");
  node.setAttribute("tabindex", "0");
  node.setAttribute(
    "aria-label",
    `State ${node.id}${node.classList.contains("open") ? ", with an open output" : ""}`,
  );
  node.addEventListener("click", press);
  node.addEventListener("keydown", (event) => {
    if (event.key === "Enter" || event.key === " ") {
      press();
    }
  });
}
