// Takes the screenshots in docs/images. Run by scripts/screenshots.

import * as fs from "node:fs";
import * as path from "node:path";

import { Editor } from "./editor.ts";
import { counts, shows } from "./eventually.ts";

const DOCS = path.join(import.meta.dirname, "../../../docs/images");
const THEMES = { light: "Light Modern", dark: "Dark Modern" };
const files = { "pump.ltl": fs.readFileSync(path.join(DOCS, "../../examples/pump.ltl"), "utf8") };

const settings = {
  "breadcrumbs.enabled": false,
  "editor.cursorBlinking": "solid",
  "editor.fontFamily": "DejaVu Sans Mono",
  "editor.hover.above": false,
  "editor.matchBrackets": "never",
  "editor.minimap.enabled": false,
  "editor.renderLineHighlight": "none",
  "editor.occurrencesHighlight": "off",
  "window.commandCenter": false,
  "workbench.activityBar.location": "hidden",
  "workbench.layoutControl.enabled": false,
};
const editor = await Editor.start({ trusted: true, settings, files }, 1.5);
const { page, view } = editor;

async function useTheme(theme: keyof typeof THEMES): Promise<void> {
  await editor.configure({ "workbench.colorTheme": THEMES[theme] });
  await view.locator(`body.vscode-${theme}`).waitFor();
}

async function walk(input: string, values: string): Promise<void> {
  for (const value of values) {
    const steps = view.locator(".diagram tr:first-child.input td");
    const before = await steps.count();
    await view.getByLabel(input, { exact: true }).setChecked(value === "1");
    await view.getByRole("button", { name: "Step" }).click();
    await counts(steps, before + 1);
  }
}

async function shootView(file: string): Promise<void> {
  await page.mouse.move(0, 0);
  await page.locator("iframe.webview.ready").screenshot({ path: file });
}

try {
  await editor.open("pump.ltl");
  await editor.lenses.filter({ hasText: /mode \? after/ }).click();
  await counts(view.locator(".summary .node.current"), 1);
  await useTheme("light");
  await editor.lenses.filter({ hasText: /mode \? after/ }).click();
  await page.mouse.move(0, 0);
  await page.waitForTimeout(1000);
  await page.screenshot({ path: path.join(DOCS, "screenshot.png") });

  await editor.open("arbiter.ltl");
  await editor.lenses.filter({ hasText: /g2 \? after/ }).click();
  await counts(view.locator(".node"), 3);
  await shootView(path.join(DOCS, "arbiter.png"));

  await editor.open("stairs.ltl");
  await shows(view.locator("#summary"), /^30 states/);
  await walk("press", "1000");
  await shootView(path.join(DOCS, "timer.png"));

  await editor.open("delay.ltl");
  await shows(view.locator("#summary"), /^1024 states/);
  await walk("request", "101");
  await useTheme("dark");
  await shootView(path.join(DOCS, "neighbourhood.png"));
} finally {
  await editor.stop();
}
