// The packaged extension in real VS Code. The tests share one window, and build on each other.
//
// The workspace is untrusted and names a server of its own, which must never run.

import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";
import { after, afterEach, test } from "node:test";

import { Editor } from "./editor.ts";
import { counts, eventually, shows } from "./eventually.ts";

const editor = await Editor.start({
  trusted: false,
  files: {
    ".vscode/settings.json": JSON.stringify({ "ltlskel.server.path": "${workspace}/planted" }),
    "paper.ltl": fs.readFileSync(path.join(import.meta.dirname, "../../../examples/arbiter-3.ltl"), "utf8"),
    "ahead.ltl": "inputs ask\noutputs ready, lamp\nG(X ask -> ready)\nG(ask -> lamp)\nallow constant ready\n",
    "plain.ltl": "G(r -> g)\n",
    "plain.part": ".inputs r\n.outputs g",
    planted: '#!/bin/sh\ntouch "$0.ran"\n',
  },
});
const { page, view, server } = editor;
after(() => editor.stop());

let failed = false;
afterEach(async (context) => {
  if ("passed" in context && !context.passed && !failed) {
    failed = true;
    await page.screenshot({ path: path.join(path.dirname(process.env.VSIX ?? ""), "vscode-failure.png") });
  }
});

/** After a failure the window is in no known state, and each further test would only wait. */
function step(name: string, body: () => Promise<void>): void {
  test(name, async (context) => {
    if (failed) {
      context.skip("an earlier test failed");
    } else {
      await body();
    }
  });
}

const states = view.locator(".node");
const current = view.locator(".node.current");
const wave = (signal: string) => editor.wave(signal);
const press = (name: string) => view.getByRole("button", { name, exact: true }).click();

step("open outputs get a warning, and the status bar counts them", async () => {
  await editor.open("arbiter.ltl");
  await counts(editor.warnings, 1);
  await shows(editor.status, /2 (outputs )?open/);
});

step("an untrusted workspace cannot choose the binary", async () => {
  await shows(page.locator(".statusbar"), /Restricted Mode/);
  assert(!fs.existsSync(path.join(server.workspace, "planted.ran")));
});

step("hover shows the verdict and the table", async () => {
  await editor.goTo(3, 14);
  const hover = await editor.hover();
  await shows(hover, /nothing decides .*g2/);
  await hover.locator("table").waitFor();
  await page.keyboard.press("Escape");
});

step("a lens opens the graph on its ? state, with the way there marked", async () => {
  await shows(editor.lenses, /3 states/);
  await editor.lenses.filter({ hasText: /g2 \? after !r1/ }).click();
  await counts(states, 3);
  await shows(view.locator(".node.current.open"), /g1 ?\?.*g2 ?\?/);
  await shows(view.locator(".edge.walked [text-decoration=overline]"), "r1");
  await shows(view.locator("#details .values dd"), "? open ? open");
  await shows(view.locator("#details .way"), "!r1");
});

step("the stepper walks on with the inputs that are set", async () => {
  await view.getByLabel("r1", { exact: true }).check();
  await shows(wave("r1"), "0 1");
  await press("Step");
  await shows(wave("g1"), "0 ? 1");
  await shows(wave("g2"), "0 ? 0");
  await counts(view.locator(".node.current:not(.open)"), 1);
  await press("Back");
  await shows(wave("g1"), "0 ?");
});

step("clicking a state shows its values and the inputs that reach it", async () => {
  await view.locator(".node:not(.open):not(#s0)").click();
  await shows(view.locator("#details .values dd"), "1 true, by serve 0 false, by serve and mutex");
  await shows(view.locator("#details .way"), "r1");
  await counts(view.locator("#details .arrivals li"), 3);
});

step("the filter shows one output's own skeleton, at the same history", async () => {
  await view.locator("#filter").selectOption({ label: "g2 ?" });
  await counts(states, 2);
  await shows(wave("r1"), "1 0");
  await view.locator("#filter").selectOption({ label: "All outputs" });
  await counts(states, 3);
});

step("the picture zooms, pans and fits", async () => {
  const place = async () => (await current.boundingBox()) ?? assert.fail("the state is not shown");
  const fitted = await place();
  await press("+");
  const zoomed = await place();
  assert(zoomed.width > fitted.width * 1.2);
  await current.hover();
  await page.mouse.down();
  await page.mouse.move(zoomed.x + zoomed.width / 2 - 50, zoomed.y + zoomed.height / 2, { steps: 3 });
  await page.mouse.up();
  await eventually(async () => {
    assert(Math.abs((await place()).x - (zoomed.x - 50)) < 2);
  });
  await press("Fit");
  assert(Math.abs((await place()).x - fitted.x) < 1);
});

step("the picture is exported as SVG", async () => {
  await press("Export SVG");
  await editor.acceptFileName("arbiter.svg");
  await eventually(() => {
    const svg = fs.readFileSync(path.join(server.workspace, "arbiter.svg"), "utf8");
    assert.match(svg, /^<svg[^>]* xmlns=.*class="node open".*stroke-dasharray="6px.*<\/svg>\n$/s);
    assert.doesNotMatch(svg, /var\(|color\(/);
  });
});

step("typing clears the warnings and redraws the graph", async () => {
  // No start of this is a spec, so the last good one stays the file as it was.
  await editor.append("idle: G(");
  await shows(view.locator("body.stale #notes"), /has errors/);
  await counts(states, 3);
  await page.keyboard.type("!r1 -> X(!g1 & g2))");
  await shows(editor.status, /fixed/);
  await counts(editor.warnings, 0);
  await shows(view.locator("body:not(.stale) #summary"), "3 states, none with ?");
  await counts(view.locator(".node.open"), 0);
});

step("a name full of markup shows as text", async () => {
  const [input, output] = ["<i>r</i> & \\N", "<img src=x onerror=alert(1)>&amp;`"];
  await editor.open("markup.ltl");
  await shows(view.locator("#details dt"), output);
  await shows(view.locator(".diagram tbody th"), `${input} ${output}`);
  await shows(view.locator("#s0 text[font-weight=bold]"), `"${output}" ?`);
  await shows(view.locator("#e0-0 text"), JSON.stringify(input));
  await counts(view.locator("img, i"), 0);
  await shows(editor.lenses, /<img src=x/);
  await editor.goTo(2, 12);
  const hover = await editor.hover();
  await shows(hover, /<img src=x onerror=alert\(1\)>&amp;`/);
  await counts(hover.locator("img, i"), 0);
  await page.keyboard.press("Escape");
});

step("a large skeleton shows a neighbourhood, and says so", async () => {
  await editor.open("delay.ltl");
  await shows(view.locator("#notes"), /Too large.*neighbourhood of s0: \d+ of 1024 states/);
  assert((await states.count()) < 30);
  await view.locator("#s1").click();
  await shows(view.locator("#notes"), /neighbourhood of s1:/);
});

step("a timer's 30 states are all in sight", async () => {
  await editor.open("stairs.ltl");
  await counts(states, 30);
  await view.locator("#s29").click();
  await counts(view.locator(".edge.walked:not(#initial)"), 28);
  await shows(view.locator("#details .way li"), "press !press × 27");
});

step("a warning that no implementation could act on is withdrawn, and the hover says why", async () => {
  await editor.open("ahead.ltl");
  await shows(editor.status, /1 output fixed in every implementation/);
  await counts(editor.warnings, 1);
  await editor.goTo(2, 10);
  await shows(await editor.hover(), /No implementation has that choice.*always true/s);
  await page.keyboard.press("Escape");
});

step("over implementations, the stepper marks forced and chosen values", async () => {
  await shows(wave("ready"), "?");
  await view.locator("#over").selectOption("implementations");
  await shows(wave("ready"), "1");
  await view.getByLabel("ask", { exact: true }).uncheck();
  await press("Step");
  await view.getByLabel("ask", { exact: true }).check();
  await shows(wave("lamp"), "0 1");
  await shows(view.locator(".synthesised .level.chosen"), "0");
  await view.getByText("Synthesis chose the values in parentheses").waitFor();
});

step("an unrealizable spec gets an error, and has no skeleton over implementations", async () => {
  await editor.append("G(ready -> X ask)");
  await counts(page.locator(".squiggly-error"), 1);
  await shows(view.locator("#notes"), /unrealizable/);
  await view.locator("#over").selectOption("runs");
  await counts(view.locator("body:not(.empty)"), 1);
});

step("a .part file counts as it is edited", async () => {
  await editor.open("plain.ltl");
  await shows(view.locator("#details dt"), "g");
  await editor.open("plain.part");
  await editor.append(" h");
  await shows(view.locator("#details dt"), "g h");
});

step("quick fixes alone take the paper's arbiter to no warnings", async () => {
  await editor.open("paper.ltl");
  await counts(editor.warnings, 2);
  await editor.quickFix([4, 10], /Make .g1. false: /);
  await counts(editor.warnings, 2);
  await editor.quickFix([4, 14], /Accept .*g2.* as open in this situation/);
  await counts(editor.warnings, 1);
  await editor.quickFix([3, 14], /Remove this input/);
  await counts(editor.warnings, 0);
  await shows(page.locator(".view-line", { hasText: "X !g1" }), /G\(!r1\s->\sX\s!g1\)/);
  await shows(editor.lenses, /1 output allowed open/);
});

step("TLSF is highlighted and served", async () => {
  await editor.open("echo.tlsf");
  await shows(editor.lenses, /answer \?/);
  await shows(view.locator("#details .values dd"), /^1 true if call, by .*\? open if !call$/);
  await page.locator(".view-line span span:not(.mtk1)", { hasText: /^MAIN$/ }).waitFor();
});

step("a changed setting reaches the server", async () => {
  await counts(editor.warnings, 1);
  await editor.configure({ "ltlskel.openOutputSeverity": "information" });
  await counts(page.locator(".squiggly-info"), 1);
});

step("a missing server is reported, and a restart finds it", async () => {
  const program = path.join(server.workspace, "later");
  await editor.configure({ "ltlskel.server.path": program });
  await shows(
    page.locator(".notification-list-item-message"),
    /no such program was found\. Correct or clear/,
  );
  await shows(editor.status, "ltlskel is not running");
  await shows(view.locator("#notes"), "The server is not running.");
  fs.symlinkSync(process.env.LTLSKEL ?? "", program);
  await editor.command("ltlskel: Restart Server");
  await counts(editor.warnings, 1);
  await shows(view.locator("body:not(.empty) #summary"), "1 state, 1 with ?");
});

step("the view keeps to its content security policy", async () => {
  assert.deepEqual(editor.breaches, []);
  await view.locator("body").evaluate((body) => {
    body.setAttribute("style", "color: red");
  });
  await eventually(() => {
    assert.equal(editor.breaches.length, 1);
  });
});
