// The row above the picture: which picture it is, its size, zoom and export.

import type { Query, View } from "../src/protocol.ts";
import type { Camera } from "./camera.ts";
import { button, html } from "./dom.ts";
import { signalName } from "./words.ts";

export class Toolbar {
  private outputs: View["outputs"] = [];
  private readonly filter = html("select", {
    id: "filter",
    "aria-label": "Outputs shown",
    title: "Show one output alone",
  });
  private readonly kind = html(
    "select",
    { id: "kind", "aria-label": "Picture", title: "The skeleton, or a node for each value of one output" },
    html("option", { value: "skeleton" }, "Skeleton"),
    html("option", { value: "summary" }, "Summary"),
  );
  private readonly over = html(
    "select",
    {
      id: "over",
      "aria-label": "Histories compared",
      title: "Compare all runs, or only what an implementation can do",
    },
    html("option", { value: "runs" }, "Over runs"),
    html("option", { value: "implementations" }, "Over implementations"),
  );
  private readonly summary = html("span", { id: "summary" });
  private readonly all = html("input", { type: "checkbox" });
  private readonly allLabel = html("label", { title: "Draw every state and edge" }, this.all, "Draw all");
  readonly element = html("header", { id: "toolbar" }, this.kind, this.filter, this.over, this.summary, this.allLabel);

  constructor(camera: Camera, change: (change: Query) => void, exportPicture: () => void) {
    this.filter.addEventListener("change", () => {
      const output = this.outputs[this.filter.selectedIndex - 1];
      change({ output: output?.name, ...(output?.summarised ? {} : { picture: "skeleton" }) });
    });
    this.kind.addEventListener("change", () => {
      change(this.kind.value === "summary" ? { picture: "summary", over: "runs" } : { picture: "skeleton" });
    });
    this.over.addEventListener("change", () => {
      change({ over: this.over.value === "implementations" ? "implementations" : "runs" });
    });
    this.all.addEventListener("change", () => {
      change({ all: this.all.checked });
    });
    this.element.append(
      button("−", "Zoom out", camera.zoom.bind(camera, 0.8, undefined, undefined)),
      button("+", "Zoom in", camera.zoom.bind(camera, 1.25, undefined, undefined)),
      button("Fit", "Show the whole picture", camera.fit.bind(camera)),
      button("Export SVG", "Save the picture as it is shown", exportPicture),
    );
  }

  draw(view: View, query: Query): void {
    this.outputs = view.outputs;
    const options = view.outputs.map(({ name, open }) =>
      html("option", {}, signalName(view, name) + (open ? " ?" : "")),
    );
    this.filter.replaceChildren(html("option", {}, "All outputs"), ...options);
    this.filter.selectedIndex = view.outputs.findIndex(({ name }) => name === view.output) + 1;
    this.kind.value = view.picture;
    this.kind.hidden = !view.outputs.some((output) => output.summarised);
    this.over.hidden = view.picture === "summary";
    this.over.value = query.over ?? "runs";
    this.summary.textContent = view.scene?.summary ?? view.summary?.size ?? "";
    this.allLabel.hidden = !view.scene?.expandable;
    this.all.checked = query.all ?? false;
  }
}
