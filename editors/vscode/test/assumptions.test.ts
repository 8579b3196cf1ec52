// An unrealizable spec is made realizable by a quick fix, in real VS Code.

import { after, test } from "node:test";

import { Editor } from "./editor.ts";
import { counts, shows } from "./eventually.ts";

const SPEC = `spec Junction
env boolean carA;
env boolean carB;
sys boolean greenA;
sys boolean greenB;
gar alw !(greenA & greenB);
gar alwEv carA & greenA;
gar alw carB -> !greenA;
`;

const editor = await Editor.start({ trusted: false, files: { "junction.spectra": SPEC } });
after(() => editor.stop());

const errors = editor.page.locator(".squiggly-error");
const lines = editor.page.locator(".editor-group-container").first().locator(".view-line");

test("a quick fix adds the assumption that makes the spec realizable", async () => {
  await editor.open("junction.spectra");
  await counts(errors, 1);
  await editor.quickFix([7, 13], /Make the spec realizable: asm fair_carA_carB: alwEv carA & !carB;/);
  await counts(lines.filter({ hasText: /^asm\sfair_carA_carB:/ }), 1);
  await counts(errors, 0);
  await shows(editor.status, /2 (outputs )?open(?!.*(conflict|unrealizable|analysing))/);
});
