// Takes pictures of specs as a new user meets them, in both default themes: the text, the hover on the
// first lens's place, and the view after a click on that lens. Run by scripts/screenshots.

import * as fs from "node:fs";
import * as path from "node:path";

import { Editor } from "./editor.ts";
import { eventually } from "./eventually.ts";

const THEMES = { light: "Light 2026", dark: "Dark 2026" };
/** Long enough, in milliseconds, for lenses, colours and the view to follow the last answer. */
const SETTLING = 1500;

const [folder = ".", ...specs] = process.argv.slice(2);
// A spec may import the files beside it.
const imports = specs.flatMap((spec) => {
  const names = fs.readdirSync(path.dirname(spec)).filter((name) => name.endsWith(".spectra"));
  return names.map((name) => path.join(path.dirname(spec), name));
});
const files = Object.fromEntries([...imports, ...specs].map((it) => [path.basename(it), fs.readFileSync(it, "utf8")]));
fs.mkdirSync(folder, { recursive: true });

async function shoot(editor: Editor, name: string, theme: string): Promise<void> {
  const { page, view } = editor;
  const save = async (what: string): Promise<void> => {
    await page.waitForTimeout(SETTLING);
    await page.screenshot({ path: path.join(folder, `${path.parse(name).name}-${what}-${theme}.png`) });
  };
  await editor.open(name);
  await editor.status.filter({ hasText: /open|fixed|conflict|unrealizable/, hasNotText: /analysing/ }).waitFor();
  await page.keyboard.press("F8");
  await page.keyboard.press("Escape");
  const lens = editor.lenses.filter({ hasText: /\?|Step through/, visible: true }).first();
  await eventually(async () => {
    if (!(await lens.isVisible())) {
      await page.keyboard.press("F8");
      await page.keyboard.press("Escape");
    }
    await lens.waitFor({ timeout: 2000 });
  });
  await save("editor");
  await editor.hover();
  await save("hover");
  await page.keyboard.press("Escape");
  await lens.click();
  await view.locator("#stepper .level").first().waitFor();
  await view.getByText("being computed").waitFor({ state: "hidden" });
  await save("view");
  await editor.command("View: Close All Editors");
}

for (const [theme, colorTheme] of Object.entries(THEMES)) {
  const editor = await Editor.start({ trusted: true, files, settings: { "workbench.colorTheme": colorTheme } });
  try {
    for (const spec of specs) {
      await shoot(editor, path.basename(spec), theme);
    }
  } finally {
    await editor.stop();
  }
}
