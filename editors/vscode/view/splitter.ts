// A bar with which the user sets the height of a pane, by dragging or with the arrow keys.

import { html } from "./dom.ts";

const KEY_STEP = 24;
const LEAST_HEIGHT = 40;
/** The share of the view that a pane may take. */
const GREATEST_SHARE = 0.9;

/** `side` is where `pane` lies. A double click gives it its own height again. */
export function splitter(pane: HTMLElement, side: "above" | "below", label: string): HTMLElement {
  const bar = html("div", { class: `splitter ${side}`, role: "separator", tabindex: 0, "aria-label": label });
  const direction = side === "above" ? 1 : -1;
  const resize = (height: number): void => {
    const allowed = Math.min(GREATEST_SHARE * window.innerHeight, Math.max(LEAST_HEIGHT, height));
    pane.style.height = pane.style.maxHeight = `${String(allowed)}px`;
  };
  bar.addEventListener("pointerdown", (press) => {
    const [start, released] = [pane.offsetHeight, new AbortController()];
    bar.setPointerCapture(press.pointerId);
    const drag = (event: PointerEvent): void => {
      resize(start + direction * (event.clientY - press.clientY));
    };
    bar.addEventListener("pointermove", drag, released);
    bar.addEventListener("lostpointercapture", released.abort.bind(released), released);
  });
  bar.addEventListener("keydown", ({ key }) => {
    if (key === "ArrowUp" || key === "ArrowDown") {
      resize(pane.offsetHeight + direction * (key === "ArrowDown" ? KEY_STEP : -KEY_STEP));
    }
  });
  bar.addEventListener("dblclick", () => {
    pane.style.height = pane.style.maxHeight = "";
  });
  return bar;
}
