// The timing diagram: a column for each step, fields for the current inputs, and a list at each `?`.

import type { Cell, Diagram, Row, Scalar, View } from "../src/protocol.ts";
import { html } from "./dom.ts";
import { inputField } from "./input-field.ts";
import { SYMBOL, stateName, typeOf } from "./words.ts";

/** How long, in milliseconds, the pointer rests on a value before that is explained. */
const REST = 120;

export interface DiagramActions {
  /** Gives a row this value at the current step. */
  set(row: Row, value: Scalar): void;
  choose(step: number, name: string, value: Scalar | undefined): void;
  /** The user points at the value of an output at a step, or no longer does. */
  point(at: [number, string] | undefined): void;
  /** The user wants to see one of the marks in the text. The last is at -1. */
  reveal(mark: number): void;
}

export function drawDiagram(view: View, diagram: Diagram, actions: DiagramActions): HTMLTableElement {
  const steps = (diagram.rows[0]?.cells ?? diagram.steps).map((_, column) => diagram.firstColumn + column);
  const column = (step: number, ...children: (Node | string)[]): HTMLElement =>
    html("td", { class: step === diagram.steps.length - 1 ? "now" : "" }, ...children);
  const head = [html("tr", {}, html("th", {}, "step"), ...steps.map((step) => column(step, String(step))))];
  if (view.scene) {
    const names = view.scene.walk.steps.map(({ state }) => stateName(state));
    head.push(html("tr", {}, html("th", {}, "state"), ...steps.map((step) => column(step, names[step] ?? ""))));
  }
  const rows = diagram.rows.map((row) => {
    const cells = row.cells.map((cell, at) => {
      const step = diagram.firstColumn + at;
      const element = level(cell, row.cells[at - 1], step >= diagram.steps.length - 1);
      if (cell.options) {
        return column(step, element, choiceField(view, row, cell, step, actions));
      }
      if (row.role === "output" && ["true", "false", "fixed"].includes(cell.kind) && !cell.chosen && !diagram.contest) {
        explainOnPointing(element, [step, row.name], actions);
      }
      return column(step, element);
    });
    return html("tr", { class: row.role }, html("th", { scope: "row" }, title(view, row, actions)), ...cells);
  });
  return html("table", {}, html("thead", {}, ...head), html("tbody", {}, ...rows));
}

/** The name of a row, with a field for its current value if the user can set that. */
function title(view: View, row: Row, actions: DiagramActions): HTMLElement {
  const { value } = row;
  if (value === undefined) {
    return html("span", { title: row.title }, row.title);
  }
  const type = typeOf(view, row.name);
  const field = inputField(type, value, (set) => {
    actions.set(row, set);
  });
  field.setAttribute("aria-label", row.title);
  const parts = type ? [row.title, field] : [field, row.title];
  return html("label", { title: row.title, class: type ? "typed" : "" }, ...parts);
}

/** A `?` lists its values only if it `hasRoom`, so that many steps fit side by side. */
function level(cell: Cell, before: Cell | undefined, hasRoom: boolean): HTMLElement {
  const { kind, shown } = cell;
  let words = shown ?? SYMBOL[kind];
  if (kind === "open") {
    words = shown !== undefined && hasRoom ? `? ${shown}` : "?";
  }
  const element = html("div", { class: `level ${kind}`, title: shown ?? "" }, words);
  const differs = before !== undefined && (before.kind !== kind || before.shown !== shown);
  element.classList.toggle("change", differs && kind !== "none" && before.kind !== "none");
  element.classList.toggle("chosen", cell.chosen === true);
  element.classList.toggle("faint", cell.faint === true);
  return element;
}

/** It lies unseen over its cell, until it has the focus. */
function choiceField(view: View, row: Row, cell: Cell, step: number, actions: DiagramActions): HTMLElement {
  const [options, type] = [cell.options ?? [], typeOf(view, row.name)];
  let field: HTMLElement;
  if (options.length === 0) {
    const typed = html("input", { type: "text", placeholder: "?", value: cell.chosen ? (cell.shown ?? "") : "" });
    typed.addEventListener("change", () => {
      const text = typed.value.trim();
      const value = Array.isArray(type) ? text : Number(text);
      actions.choose(step, row.name, text === "" || text === "?" ? undefined : value);
    });
    field = typed;
  } else {
    const list = html("select", {}, ...["?", ...options].map((value) => html("option", {}, String(value))));
    const chosen = options.findIndex((value) => String(value) === (cell.shown ?? cell.kind));
    list.selectedIndex = cell.chosen ? chosen + 1 : 0;
    list.addEventListener("change", () => {
      actions.choose(step, row.name, options[list.selectedIndex - 1]);
    });
    field = list;
  }
  field.className = "choice";
  field.title = `Choose a value${cell.shown === undefined || cell.chosen ? "" : ` from ${cell.shown}`}`;
  field.setAttribute("aria-label", `Value of ${row.title} at step ${String(step)}`);
  return field;
}

function explainOnPointing(element: HTMLElement, at: [number, string], actions: DiagramActions): void {
  let timer: number | undefined;
  let isPointedAt = false;
  const enter = (): void => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      isPointedAt = true;
      actions.point(at);
    }, REST);
  };
  const leave = (): void => {
    clearTimeout(timer);
    // A value that was clicked stays explained, so that the user can go and read the statements.
    if (isPointedAt && document.activeElement !== element) {
      isPointedAt = false;
      actions.point(undefined);
    }
  };
  element.tabIndex = 0;
  element.addEventListener("pointerenter", enter);
  element.addEventListener("focus", enter);
  element.addEventListener("pointerleave", leave);
  element.addEventListener("blur", leave);
  element.addEventListener("click", () => {
    actions.reveal(-1);
  });
}
