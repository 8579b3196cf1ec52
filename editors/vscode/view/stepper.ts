// The stepper: a timing diagram of the walk, whose last step has inputs that the user can set.

import type { History, Scalar, Step, Value, View, Walk } from "../src/protocol.ts";
import { button, html } from "./dom.ts";
import { inputField } from "./input-field.ts";
import { SYMBOL, signalName, stateName, typeOf } from "./words.ts";

/** A longer walk shows only its end. */
const STEPS_SHOWN = 64;

/** One cell of the diagram. A signal that is not Boolean has its value or values as `text`. */
interface Level {
  kind: Value | "none";
  text?: string | undefined;
}

export function historyOf(walk: Walk): History {
  return walk.steps.map((step) => byName(walk.inputs, step.inputs));
}

/** Booleans alone go as a list of names, which older servers read too. */
function byName(names: string[], values: Scalar[]): History[number] {
  if (values.every((value) => typeof value === "boolean")) {
    return names.filter((_, input) => values[input]);
  }
  return Object.fromEntries(names.map((name, input) => [name, values[input] ?? false]));
}

/** Its buttons and the diagram's frame stay, so that focus and scrolling survive a step. */
export class Stepper {
  private names: string[] = [];
  /** For each step, a value for each of `names`. */
  private history: Scalar[][] = [];
  private readonly reset = button("Reset", "Start again at the initial state", () => {
    this.go([]);
  });
  private readonly back = button("Back", "Undo the last step", () => {
    this.go(this.history.slice(0, -1));
  });
  private readonly step = button("Step", "Take a step with these inputs", () => {
    this.go([...this.history, ...this.history.slice(-1)]);
  });
  private readonly diagram = html("div", { class: "diagram" });
  private readonly outlook = html("p", { class: "outlook", role: "status" });
  readonly element = html(
    "section",
    { id: "stepper" },
    html("header", {}, html("h2", {}, "Walk"), this.reset, this.back, this.step),
    this.diagram,
    this.outlook,
  );

  constructor(private readonly walkTo: (history: History) => void) {
    this.step.className = "primary";
  }

  draw(view: View, walk: Walk): void {
    this.names = walk.inputs;
    this.history = walk.steps.map((step) => step.inputs);
    this.back.disabled = this.reset.disabled = walk.steps.length === 1;
    this.step.disabled = walk.next === null;
    this.outlook.textContent =
      walk.next === null ? walk.blocked : `These inputs lead to ${stateName(walk.next)}.`;
    this.outlook.classList.toggle("blocked", walk.next === null);

    const fields = (): HTMLElement[] => [...this.diagram.querySelectorAll<HTMLElement>("input, select")];
    const focused = fields().findIndex((field) => field === document.activeElement);
    this.diagram.replaceChildren(this.table(view, walk));
    fields()[focused]?.focus();
    this.diagram.scrollLeft = this.diagram.scrollWidth;
  }

  /** Takes effect at once, so that a quick second click builds on the first. */
  private go(history: Scalar[][]): void {
    this.history = history;
    this.walkTo(history.map((values) => byName(this.names, values)));
  }

  private table(view: View, walk: Walk): HTMLTableElement {
    const steps = walk.steps.slice(-STEPS_SHOWN);
    const first = walk.steps.length - steps.length;
    const times = steps.map((_, at) => html("td", {}, String(first + at)));
    const states = steps.map((step) => html("td", {}, stateName(step.state)));
    const inputs = walk.inputs.map((name, input) => {
      const values = steps.map((step) => step.inputs[input] ?? false);
      const [title, type] = [signalName(view, name), typeOf(view, name)];
      const field = inputField(type, values.at(-1) ?? false, (value) => {
        this.setInput(input, value);
      });
      field.setAttribute("aria-label", title);
      const parts = type ? [title, field] : [field, title];
      return wave("input", html("label", { title, class: type ? "typed" : "" }, ...parts), values.map(level));
    });
    const outputs = walk.outputs.map((name, output) => {
      const title = signalName(view, name);
      const levels = steps.map((step) => outputLevel(step, output));
      const row = wave("output", html("span", { title }, title), levels);
      row.querySelectorAll<HTMLElement>(".level").forEach((cell, at) => {
        const chosen = steps[at]?.chosen;
        if (chosen) {
          mark(cell, chosen[output] !== null);
        }
      });
      return row;
    });
    return html(
      "table",
      {},
      html(
        "thead",
        {},
        html("tr", {}, html("th", {}, "step"), ...times),
        html("tr", {}, html("th", {}, "state"), ...states),
      ),
      html("tbody", {}, ...inputs),
      html("tbody", {}, ...outputs),
    );
  }

  private setInput(input: number, value: Scalar): void {
    const current = (this.history.at(-1) ?? []).map((old, at) => (at === input ? value : old));
    this.go([...this.history.slice(0, -1), current]);
  }
}

function level(value: Scalar): Level {
  if (typeof value === "boolean") {
    return { kind: value ? "true" : "false" };
  }
  return { kind: "fixed", text: String(value) };
}

function outputLevel(step: Step, output: number): Level {
  const choice = step.chosen?.[output] ?? undefined;
  if (choice !== undefined) {
    return level(choice);
  }
  const kind = step.values?.[output] ?? "none";
  const shown = step.shown?.[output] ?? undefined;
  return { kind, text: kind === "open" && shown !== undefined ? `? ${shown}` : shown };
}

function mark(cell: HTMLElement, chosen: boolean): void {
  cell.classList.add(chosen ? "chosen" : "forced");
  cell.title = chosen ? "Chosen by synthesis" : "Forced by the spec";
  if (chosen) {
    cell.prepend("(");
    cell.append(")");
  }
}

function wave(role: string, label: HTMLElement, levels: Level[]): HTMLTableRowElement {
  const cells = levels.map(({ kind, text }, at) => {
    const words = text ?? (kind === "none" ? "–" : SYMBOL[kind]);
    const cell = html("div", { class: `level ${kind}`, ...(text === undefined ? {} : { title: text }) }, words);
    const before = levels[at - 1];
    const differs = before !== undefined && (before.kind !== kind || before.text !== text);
    cell.classList.toggle("change", differs && kind !== "none");
    return html("td", {}, cell);
  });
  return html("tr", { class: role }, html("th", { scope: "row" }, label), ...cells);
}
