// The control with which the user sets one input: a check box, a list of names, or a number field.

import type { Scalar, Type } from "../src/protocol.ts";
import { html } from "./dom.ts";

type Change = (value: Scalar) => void;

export function inputField(type: Type | undefined, value: Scalar, change: Change): HTMLElement {
  if (type === undefined) {
    return checkbox(value === true, change);
  }
  return Array.isArray(type) ? list(type, value, change) : numberField(type.min, type.max, value, change);
}

function checkbox(checked: boolean, change: Change): HTMLElement {
  const box = html("input", { type: "checkbox" });
  box.checked = checked;
  box.addEventListener("change", () => {
    change(box.checked);
  });
  return box;
}

function list(names: string[], value: Scalar, change: Change): HTMLElement {
  const select = html("select", {}, ...names.map((name) => html("option", { value: name }, name)));
  select.value = String(value);
  select.addEventListener("change", () => {
    change(select.value);
  });
  return select;
}

/** What is typed becomes the nearest number of the range. */
function numberField(min: number, max: number, value: Scalar, change: Change): HTMLElement {
  const title = `${String(min)}..${String(max)}`;
  const field = html("input", { type: "number", min, max, step: 1, value: String(value), title });
  field.style.width = `${String(Math.max(String(min).length, String(max).length) + 4)}ch`;
  field.addEventListener("change", () => {
    const typed = Number.isNaN(field.valueAsNumber) ? Number(value) : field.valueAsNumber;
    field.valueAsNumber = Math.min(max, Math.max(min, Math.round(typed)));
    change(field.valueAsNumber);
  });
  return field;
}
