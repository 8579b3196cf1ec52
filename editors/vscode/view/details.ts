// The chosen state: its values, and the inputs that reach it.

import type { Details, View } from "../src/protocol.ts";
import { button, type Child, html } from "./dom.ts";
import { SYMBOL, signalName, stateName } from "./words.ts";

/** A longer way shows only its end. */
const STRETCHES_SHOWN = 12;

export function drawDetails(view: View, details: Details, choose: (state: number) => void): Child[] {
  return [
    html(
      "div",
      {},
      html("h2", {}, "State ", html("span", { class: "state-name" }, stateName(details.state))),
      html("dl", { class: "values" }, ...details.outputs.flatMap((output) => values(view, output))),
    ),
    html("div", {}, ...way(details.way), ...arrivals(details, choose)),
  ];
}

function values(view: View, { name, cases, moreCases }: Details["outputs"][number]): Child[] {
  const lines = cases.map(({ value, shown, when, by }) => {
    const words = shown === undefined ? value : html("code", {}, shown);
    const line = html("div", {}, html("span", { class: `value ${value}` }, SYMBOL[value]), " ", words);
    if (when !== null) {
      line.append(" if ", html("code", {}, when));
    }
    if (by !== null) {
      const words = by.split("`").map((text, i) => (i % 2 === 0 ? text : html("code", {}, text)));
      line.append(", by ", ...words);
    }
    return line;
  });
  if (moreCases !== undefined) {
    lines.push(html("div", {}, `and ${String(moreCases)} more`));
  }
  return [html("dt", {}, html("code", {}, signalName(view, name))), html("dd", {}, ...lines)];
}

function way(stretches: Details["way"]): Child[] {
  if (stretches.length === 0) {
    return [html("h3", {}, "The initial state")];
  }
  const length = stretches.reduce((sum, stretch) => sum + stretch.steps, 0);
  const items = stretches
    .slice(-STRETCHES_SHOWN)
    .map(({ when, steps }) => html("li", {}, condition(when), steps > 1 ? ` × ${String(steps)}` : ""));
  const earlier = stretches.length > STRETCHES_SHOWN ? [html("li", {}, "…")] : [];
  return [
    html("h3", {}, `Shortest way here, ${String(length)} ${length === 1 ? "step" : "steps"}`),
    html("ol", { class: "way" }, ...earlier, ...items),
  ];
}

function arrivals(details: Details, choose: (state: number) => void): Child[] {
  const items = details.arrivals.map(({ from, when }) => {
    const link = button(stateName(from), "Go to this state", () => {
      choose(from);
    });
    return html("li", {}, link, " on ", condition(when));
  });
  if (details.moreArrivals > 0) {
    items.push(html("li", {}, `and ${String(details.moreArrivals)} more`));
  }
  return items.length > 0
    ? [html("h3", {}, "Reached from"), html("ul", { class: "arrivals" }, ...items)]
    : [];
}

function condition(when: string): Child {
  return when === "true" ? "any input" : html("code", {}, when);
}
