// The stepper and the summary on the example of a pump, in real VS Code. The tests build on each other.

import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";
import { after, test } from "node:test";

import type { Locator } from "playwright-core";

import { Editor } from "./editor.ts";
import { counts, eventually, shows } from "./eventually.ts";

const PUMP = fs.readFileSync(path.join(import.meta.dirname, "../../../examples/pump.ltl"), "utf8");
const CLASH = `inputs stop, air
outputs mode: {idle, alarm}
assume calm: !air & G(air -> X !air)
first: mode = idle
stops: G(stop -> X mode = idle)
fault: G(air -> X mode = alarm)
`;

const editor = await Editor.start({ trusted: false, files: { "pump.ltl": PUMP, "clash.ltl": CLASH } });
const { page, view } = editor;
after(() => editor.stop());

const press = (name: string) => view.getByRole("button", { name, exact: true }).click();
const marks = page.locator('.view-overlays [class*="TextEditorDecorationType"]');

/** How much of an element the user sees, past all that scrolls or clips, from 0 to 1. */
function shareInSight(element: Locator): Promise<number> {
  return element.evaluate(
    (it) =>
      new Promise<number>((resolve) => {
        new IntersectionObserver(([entry]) => {
          resolve(entry?.intersectionRatio ?? 0);
        }).observe(it);
      }),
  );
}

test("a lens opens on its output's row, with the ? in sight and the rest folded", async () => {
  await editor.open("pump.ltl");
  await editor.lenses.filter({ hasText: "mode ? after infusing & calm & request" }).click();
  await shows(view.locator(".diagram tbody th"), "mode start request doses calm");
  await view.getByLabel("Value of mode at step 8").waitFor();
  await shows(editor.wave("mode").last(), "?");
  assert((await shareInSight(editor.wave("mode").last())) > 0.99);
  await shows(view.locator(".message"), /^Nothing decides mode.*extra on line 19 does not apply/);
  await counts(marks, 4);
});

test("an open output does not have the colour of an operator", async () => {
  const line = page.locator(".view-line", { hasText: "drive:" });
  const colour = (text: string) =>
    line.getByText(text, { exact: true }).evaluate((it) => getComputedStyle(it).color);
  await eventually(async () => {
    assert.equal(await colour("motor"), "rgb(163, 95, 0)");
    assert.notEqual(await colour("G"), await colour("motor"));
  });
});

test("the summary has a node for each mode, and the walk ends at its ?", async () => {
  await shows(view.locator("#notes"), /A summary of mode/);
  await shows(view.locator('.node[id^="m"]'), "idle infusing bolus alarm");
  await shows(view.locator(".node.current"), "?");
  await shows(view.locator(".edge.open.walked"), "calm & request & doses = 3");
});

test("choosing a value moves on from there", async () => {
  await view.getByLabel("Value of mode at step 8").selectOption("bolus");
  await shows(editor.wave("mode"), /infusing bolus infusing$/);
  await counts(editor.wave("mode"), 10);
  await shows(view.locator(".level.chosen"), "bolus");
  await shows(view.locator(".node.current"), "infusing");
});

test("pointing at a value marks the statements that force it", async () => {
  await counts(marks, 0);
  await editor.wave("mode").last().hover();
  await shows(view.locator(".outlook"), "At step 9, mode is infusing, by resume.");
  await counts(marks, 1);
  await page.mouse.move(300, 700);
  await counts(marks, 0);
});

test("the folded signals open, and the panes can be resized", async () => {
  await press("4 more signals");
  await counts(view.locator(".diagram tbody tr"), 9);
  const height = async () => (await view.locator("#stepper").boundingBox())?.height ?? 0;
  const before = await height();
  const bar = (await view.getByLabel("Height of the walk").boundingBox()) ?? assert.fail("there is no bar");
  await page.mouse.move(bar.x + 50, bar.y + 3);
  await page.mouse.down();
  await page.mouse.move(bar.x + 50, bar.y + 83, { steps: 3 });
  await page.mouse.up();
  await eventually(async () => {
    assert(Math.abs((await height()) - before - 80) < 2);
  });
});

test("a conflict opens in the stepper", async () => {
  await editor.open("clash.ltl");
  await editor.lenses.filter({ hasText: "Step through this clash" }).click();
  await shows(view.locator(".message h3"), /^stops needs mode = idle and fault needs mode = alarm/);
  await shows(editor.wave("mode").last(), "clash");
  await shows(view.locator(".outlook.blocked"), /no run from here keeps stops and fault/);
});

test("inputs that cannot be taken name their assumption, and a new step avoids them", async () => {
  await view.getByLabel("stop", { exact: true }).uncheck();
  await counts(view.locator(".outlook.blocked"), 0);
  await press("Step");
  await shows(editor.wave("air"), "0 1 0");
  await view.getByLabel("air", { exact: true }).check();
  await shows(view.locator(".outlook.blocked"), "These inputs break the assumption calm.");
});

test("the user plays against the environment until a guarantee is lost", async () => {
  await press("Play");
  await view.getByLabel("mode", { exact: true }).selectOption("alarm");
  await shows(view.locator(".level.chosen"), "alarm");
  await counts(view.getByLabel("air", { exact: true }), 0);
  await press("Step");
  await shows(editor.wave("air"), "0 1");
  await shows(view.locator(".outlook.blocked"), /^You lose: whatever the outputs are now, stops and fault cannot both be kept/);
  await counts(marks, 2);
});
