// Typing key by key in real VS Code, with its default settings.

import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";
import { after, test } from "node:test";
import { setTimeout as pause } from "node:timers/promises";

import { Editor } from "./editor.ts";
import { counts, shows } from "./eventually.ts";

/** In milliseconds: long enough for the list of suggestions to open at the end of a line. */
const HESITATION = 700;

const TLSF_START = "MAIN {\nINPUTS { reset; res; } OUTPUTS { go_on; go; }\nGUARANTEE {\n";
const TLSF_END = "; } }\n";

const editor = await Editor.start({
  trusted: true,
  files: {
    "other.ltl": "inputs btn_long\noutputs lamp_red\nG(btn_long <-> lamp_red)\n",
    "other.part": ".inputs key_long\n",
    "typed.ltl": "",
    "typed.tlsf": TLSF_START + TLSF_END,
    "typed.spectra": "",
    "keys.part": "",
    "complete.ltl": "inputs request\noutputs holding\n",
  },
});
const { page, server, suggestions } = editor;
after(() => editor.stop());

async function typeLines(lines: string[]): Promise<void> {
  for (const line of lines) {
    await page.keyboard.type(line, { delay: 20 });
    await pause(HESITATION);
    await page.keyboard.press("Enter");
  }
}

async function saved(name: string): Promise<string> {
  const tab = page.locator(".tab.active");
  await tab.and(page.locator(".dirty")).waitFor();
  await page.keyboard.press("Control+S");
  await tab.and(page.locator(":not(.dirty)")).waitFor();
  return fs.readFileSync(path.join(server.workspace, name), "utf8");
}

async function arrivesUnchanged(name: string, lines: string[]): Promise<void> {
  await editor.open(name);
  await typeLines(lines);
  assert.equal(await saved(name), lines.join("\n") + "\n");
}

test("a spec that is typed line by line arrives unchanged", async () => {
  await editor.open("other.ltl");
  await shows(editor.status, /fixed/);
  await arrivesUnchanged("typed.ltl", [
    "// A lamp, and a button to hold",
    "inputs req, hold",
    "inputs btn",
    "outputs idle_long, idle, lamp, al",
    "init: idle",
    "G(req -> X lamp) & al",
    "/* Either may come first. */",
    "later: idle_long | X",
    "btn | hold",
    "allow open lamp",
  ]);
});

test("Enter starts a new line in TLSF too", async () => {
  await editor.open("typed.tlsf");
  await editor.goTo(4, 1);
  await typeLines(["// The response", "go_on; res", "-> X", "go"]);
  assert.equal(await saved("typed.tlsf"), `${TLSF_START}// The response\ngo_on; res\n-> X\ngo\n${TLSF_END}`);
});

test("and in Spectra", async () => {
  await arrivesUnchanged("typed.spectra", [
    "spec Lamp",
    "env boolean request; env boolean req;",
    "sys boolean lamp; // ltlskel: allow open lamp when req",
    "gar al",
    ": alw",
    "lamp -> req",
    "| request;",
  ]);
});

test("so does a .part file", async () => {
  await editor.open("other.part");
  await arrivesUnchanged("keys.part", [".inputs stop_all key", ".outputs stop", "# no more to stop"]);
});

test("Tab accepts a suggestion, and Ctrl+Space asks for them", async () => {
  await editor.open("complete.ltl");
  await editor.append("requ");
  await shows(suggestions.first(), "request");
  await page.keyboard.press("Tab");
  await page.keyboard.type(" ");
  await page.keyboard.press("Control+Space");
  await shows(suggestions.first(), "U");
  await page.keyboard.press("Tab");
  await page.keyboard.type(" holding\n");
  assert.equal(await saved("complete.ltl"), "inputs request\noutputs holding\nrequest U holding\n");
});

test("snippets are suggested where a formula may start, and not for a new name", async () => {
  await page.keyboard.type("respo");
  await shows(suggestions.first(), "response");
  await page.keyboard.press("Tab");
  await page.keyboard.type("request");
  await shows(suggestions.first(), "request");
  await page.keyboard.press("Tab");
  await counts(suggestions, 0);
  await page.keyboard.press("Tab");
  await page.keyboard.type("holding");
  await editor.append("\ninputs hold");
  await page.keyboard.press("Control+Space");
  await shows(page.locator(".suggest-widget.visible .message"), "No suggestions.");
  assert.match(await saved("complete.ltl"), /\nG\(request -> F holding\)\ninputs hold$/);
});
