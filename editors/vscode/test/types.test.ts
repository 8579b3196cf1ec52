// A spec with an enumeration, a range and an array, in real VS Code.

import { after, test } from "node:test";

import { Editor } from "./editor.ts";
import { counts, shows } from "./eventually.ts";

const CRANE = `inputs order: {wait, lift, drop}, load: 0..7, brake[1]
outputs mode: {idle, moving, halted}, speed: 0..3

start: mode = idle
rest:  G(order = wait -> X mode = idle)
work:  G(order != wait & load <= 5 -> X mode = moving)
heavy: G(order != wait & load > 5 -> X mode != moving)
stop:  G(brake[0] -> speed = 0)
drive: G(!brake[0] -> speed = 3 - load / 2)
`;

const editor = await Editor.start({ trusted: false, files: { "crane.ltl": CRANE } });
const { page, view } = editor;
after(() => editor.stop());

const wave = (signal: string) => editor.wave(signal);

test("a mode has one warning, and the stepper walks with numbers and names", async () => {
  await editor.open("crane.ltl");
  await counts(editor.warnings, 1);
  await editor.goTo(2, 10);
  await shows(await editor.hover(), /nothing decides .*mode.*load > 5.*it may then be `?idle`? or `?halted/);
  await page.keyboard.press("Escape");

  await editor.lenses.filter({ hasText: /mode \? after/ }).click();
  await shows(wave("mode"), "idle ? {idle, halted}");
  await shows(wave("load"), "6 0");

  await view.getByLabel("order", { exact: true }).selectOption("drop");
  await shows(wave("order"), "lift drop");
  await view.getByLabel("load", { exact: true }).fill("3");
  await view.getByRole("button", { name: "Step", exact: true }).click();
  await shows(wave("mode"), "idle ? moving");
  await shows(wave("speed"), "0 2 2");

  await view.getByLabel("load", { exact: true }).fill("99");
  await page.keyboard.press("Enter");
  await shows(wave("load"), "6 3 7");
  await view.getByLabel("brake[0]", { exact: true }).check();
  await shows(wave("brake[0]"), "0 0 1");
});

test("a comparison is completed with the values of its signal", async () => {
  await editor.append("halt:  G(order != wait & load > 5 -> X mode = ");
  await page.keyboard.press("Control+Space");
  await shows(editor.suggestions, "idle moving halted mode");
  await page.keyboard.type("ha");
  await shows(editor.suggestions, "halted");
  await page.keyboard.press("Tab");
  await shows(editor.lenses.first(), /all outputs fixed/);
  await counts(editor.warnings, 0);
});
