// The comparison of a spec with its saved file and with git's HEAD, in real VS Code.

import { after, test } from "node:test";

import { Editor } from "./editor.ts";
import { shows } from "./eventually.ts";

const SIGNALS = "inputs r\noutputs g\n";
const editor = await Editor.start({
  trusted: true,
  committed: { "gate.ltl": `${SIGNALS}never: G !g\n` },
  files: { "gate.ltl": `${SIGNALS}G(r -> g)\n` },
});
after(() => editor.stop());

function report(title: string): ReturnType<Editor["page"]["locator"]> {
  return editor.page.locator(`.monaco-editor[data-uri^="ltlskel-diff:"][data-uri$="${title}"] .view-line`);
}

test("an unsaved guarantee makes the spec stronger than its saved file", async () => {
  await editor.open("gate.ltl");
  await editor.append("quiet: G(g -> r)");
  await editor.command("ltlskel: Compare Meaning with Saved File");
  await shows(report("saved"), /The new version is stronger.*breaks the new guarantee `quiet` on line 4.*fixed: /);
});

test("a run that HEAD does not have opens in the stepper", async () => {
  await editor.command("ltlskel: Compare Meaning with Git HEAD");
  await shows(report("HEAD"), /neither stronger nor weaker.*breaks the old guarantee `never` on line 3/);
  await editor.lenses.getByText("Open in the stepper").click();
  await editor.wave("g").first().waitFor();
});
