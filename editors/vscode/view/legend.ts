import { html } from "./dom.ts";

export function drawLegend(): HTMLElement {
  const entry = (sample: HTMLElement, meaning: string, kind = ""): HTMLElement =>
    html("span", { class: kind }, sample, ` ${meaning}`);
  return html(
    "div",
    { id: "legend" },
    entry(html("code", {}, "x"), "true", "if-skeleton"),
    entry(html("code", { class: "negated" }, "x"), "false", "if-paper"),
    entry(html("code", { class: "undecided" }, "x", html("sup", {}, "?")), "open", "if-skeleton"),
    entry(html("code", {}, "*"), "any input", "if-skeleton"),
    entry(html("code", { class: "undecided" }, "?"), "nothing decides the value", "if-summary"),
    entry(html("span", { class: "line walked" }), "the way here"),
    entry(html("span", { class: "line next" }), "the next step", "if-skeleton"),
    entry(html("code", {}, "+"), "has more edges", "if-cut"),
    html("span", { class: "if-skeleton unless-paper" }, "A state lists only what tells it apart."),
  );
}
