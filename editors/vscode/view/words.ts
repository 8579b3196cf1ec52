import type { Cell, Type, View } from "../src/protocol.ts";

export const SYMBOL: Record<Cell["kind"], string> = {
  true: "1",
  false: "0",
  fixed: "=",
  open: "?",
  clash: "clash",
  none: "–",
};

export function stateName(state: number): string {
  return `s${String(state)}`;
}

/** The signal as the spec writes it. */
export function signalName(view: View, name: string): string {
  return entry(view.written, name) ?? name;
}

/** It is undefined for a Boolean. */
export function typeOf(view: View, name: string): Type | undefined {
  return entry(view.types, name);
}

/** A signal may be called `constructor`, which every object inherits. */
function entry<T>(record: Record<string, T> | undefined, name: string): T | undefined {
  return record && Object.hasOwn(record, name) ? record[name] : undefined;
}
