// `assert` and `possible` in real VS Code. The tests build on each other.

import { after, test } from "node:test";

import { Editor } from "./editor.ts";
import { counts, shows } from "./eventually.ts";

const DOOR = `inputs push, lock
outputs open
start: !open
opens: G(X open <-> push & !lock)
assert shut: G !open
`;

const editor = await Editor.start({ trusted: false, files: { "door.ltl": DOOR } });
const { page, view } = editor;
after(() => editor.stop());

test("a failing assert has an error, and a lens that opens its run", async () => {
  await editor.open("door.ltl");
  await editor.lenses.filter({ hasText: "fails" }).click();
  await counts(page.locator(".squiggly-error"), 1);
  await shows(view.locator(".message"), "A run breaks shut at step 1");
  await counts(editor.wave("open"), 2);
});

test("a walk is saved as a possible, which holds", async () => {
  await view.getByRole("button", { name: "Save as possible" }).click();
  await shows(page.locator(".view-line", { hasText: "walk:" }), "possible walk: push & !lock & X(push & open)");
  await editor.lenses.filter({ hasText: "✓ possible" }).waitFor();
});
