// Colours, hints, rename and formatting, in real VS Code.

import assert from "node:assert/strict";
import { after, test } from "node:test";

import { Editor } from "./editor.ts";
import { eventually, shows } from "./eventually.ts";

const editor = await Editor.start({
  trusted: true,
  files: { "tidy.ltl": "inputs req\noutputs echo,busy\nG(req<->echo)&GFbusy\n" },
});
const { page } = editor;
after(() => editor.stop());

const lines = page.locator(".editor-group-container .view-line");
const formula = lines.filter({ hasText: "<->" });

const colour = (name: string) =>
  formula.getByText(name, { exact: true }).evaluate((word) => getComputedStyle(word).color);

test("inputs, fixed, open and stale outputs differ in colour, and outputs have hints", async () => {
  await editor.open("tidy.ltl");
  await shows(lines, /echo.?✓.*busy.?\?/);
  const known = await eventually(async () => {
    const colours = await Promise.all(["req", "echo", "busy"].map(colour));
    assert.equal(new Set(colours).size, 3);
    return colours;
  });
  await editor.append("!");
  await shows(lines, /✓\*/);
  await eventually(async () => {
    assert(!known.includes(await colour("busy")));
  });
  await page.keyboard.press("Backspace");
});

test("a signal is renamed, and the file formatted", async () => {
  await editor.goTo(3, 19);
  await page.keyboard.press("F2");
  await page.locator(".rename-input:focus").fill("working");
  await page.keyboard.press("Enter");
  await shows(formula, "G(req<->echo)&GF working");
  await page.keyboard.press("Control+Shift+I");
  await shows(formula, "G(req <-> echo) & GF working");
});
