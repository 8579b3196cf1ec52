// The level crossing of examples/, which has an import, a monitor and a pattern, in real VS Code.

import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";
import { after, test } from "node:test";

import { Editor } from "./editor.ts";
import { counts, eventually, shows } from "./eventually.ts";

const example = (name: string) => fs.readFileSync(path.join(import.meta.dirname, "../../../examples", name), "utf8");
const SPEC = example("level-crossing.spectra");
const LIBRARY = example("patterns.spectra");

const editor = await Editor.start({
  trusted: false,
  files: {
    "level-crossing.spectra": SPEC,
    "patterns.spectra": LIBRARY,
    "outer.spectra": 'import "../above.spectra"\nenv boolean a;\nsys boolean b;\ngar alw tied(a, b);\n',
  },
});
const { page, view, server, suggestions } = editor;
after(() => editor.stop());

const errors = page.locator(".squiggly-error");
const lines = page.locator(".editor-group-container").first().locator(".view-line");

/** Puts the cursor just inside the first `text` of the spec. */
async function goTo(text: string): Promise<void> {
  const before = SPEC.slice(0, SPEC.indexOf(text)).split("\n");
  await editor.goTo(before.length, (before.at(-1)?.length ?? 0) + 2);
}

test("the gap has one warning, and hovers speak Spectra", async () => {
  await editor.open("level-crossing.spectra");
  await shows(editor.status, /1 (output )?open/);
  await counts(editor.warnings, 1);
  await goTo("motor;");
  await shows(await editor.hover(), /nothing decides .*motor.*RAISE.* or .*HOLD/);
  await page.keyboard.press("Escape");
  await goTo("train {");
  await shows(await editor.hover(), /monitor train is fixed.*A train is between the two sensors/);
  await page.keyboard.press("Escape");
  await goTo("leadsTo");
  await shows(await editor.hover(), /From patterns.spectra.*Each step with.*pattern leadsTo\(trigger, response\)/);
  await page.keyboard.press("Escape");
});

test("definition leads into the import", async () => {
  await page.keyboard.press("F12");
  await page.locator('.monaco-editor.focused[data-uri$="/patterns.spectra"]').waitFor();
  await shows(page.locator('[id="status.editor.selection"]'), "Ln 5, Col 9");
  await page.locator(".tab.active").click({ button: "middle" });
  await page.locator('.monaco-editor[data-uri$="/level-crossing.spectra"]').waitFor();
});

test("the outline has the monitor and the guarantees", async () => {
  await editor.command("Go to Symbol in Editor...");
  const entries = page.locator(".quick-input-widget .monaco-list-row .label-name");
  await shows(entries, /warn admit close protect stay reopen rest serve/);
  await page.keyboard.type("train");
  await shows(entries, "train");
  await page.keyboard.press("Escape");
});

test("a lens opens the view on the gap", async () => {
  await goTo("motor;");
  await editor.lenses.filter({ hasText: /motor \? / }).click();
  await shows(editor.wave("motor").last(), "? {RAISE, HOLD}");
  await counts(view.locator(".summary .node.current.open"), 1);
});

test("an import is followed as it is changed, removed and made again on disk", async () => {
  const library = path.join(server.workspace, "patterns.spectra");
  await goTo("leadsTo");
  fs.writeFileSync(library, LIBRARY.replace("leadsTo", "answers"));
  await counts(errors, 1);
  await shows(await editor.hover(), /leadsTo.* not declared/);
  await page.keyboard.press("Escape");
  fs.rmSync(library);
  await goTo('"patterns.spectra"');
  await counts(errors, 1);
  await shows(await editor.hover(), /cannot import .*there is no such file/);
  await page.keyboard.press("Escape");
  fs.writeFileSync(library, LIBRARY);
  await counts(errors, 0);
});

test("completion writes the guarantee that closes the gap", async () => {
  await editor.append("gar lead");
  await shows(suggestions.first(), "leadsTo");
  await page.keyboard.press("Control+Backspace");
  await page.keyboard.type("alw closing & obstacle & barrier = HALF -> motor = ");
  await page.keyboard.press("Escape");
  await page.keyboard.press("Control+Space");
  await shows(suggestions, /^RAISE HOLD LOWER/);
  await page.keyboard.press("Tab");
  await page.keyboard.type(";");
  await shows(editor.status, /fixed/);
});

test("the monitor is renamed", async () => {
  await goTo("train {");
  await page.keyboard.press("F2");
  await page.locator(".rename-input:focus").fill("occupied");
  await page.keyboard.press("Enter");
  await shows(lines.filter({ hasText: "define" }), "define closing := occupied & barrier != DOWN;");
  await shows(editor.status, /fixed/);
});

test("an import above the workspace is watched too", async () => {
  const library = path.join(server.workspace, "../above.spectra");
  await editor.open("outer.spectra");
  await counts(errors, 1);
  // The watcher starts a moment after the error shows.
  await eventually(async () => {
    fs.writeFileSync(library, "predicate tied(boolean x, boolean y): x -> y;\n");
    assert.match((await editor.status.textContent()) ?? "", /1 (output )?open/);
  });
  fs.writeFileSync(library, "predicate tied(boolean x, boolean y): x <-> y;\n");
  await shows(editor.status, /fixed/);
});
