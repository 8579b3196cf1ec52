// VS Code as its user handles it: keys, clicks, and what is on the screen.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";

import { type Browser, chromium, type FrameLocator, type Locator, type Page } from "playwright-core";

import { type CodeServer, type Setup, startCodeServer } from "./code-server.ts";
import { eventually, PATIENCE } from "./eventually.ts";

export class Editor {
  readonly server: CodeServer;
  readonly page: Page;
  /** The inside of the skeleton view. */
  readonly view: FrameLocator;
  readonly lenses: Locator;
  readonly warnings: Locator;
  readonly suggestions: Locator;
  readonly status: Locator;
  /** What the browser has reported of breaches of a content security policy. */
  readonly breaches: string[] = [];
  private readonly browser: Browser;

  private constructor(server: CodeServer, browser: Browser, page: Page) {
    this.server = server;
    this.browser = browser;
    this.page = page;
    this.view = page.frameLocator("iframe.webview.ready").frameLocator("#active-frame");
    this.lenses = page.locator(".codelens-decoration a");
    this.warnings = page.locator(".squiggly-warning");
    this.suggestions = page.locator(".suggest-widget.visible .monaco-list-row .label-name");
    this.status = page.locator('[id="ltlskel.ltlskel.ltlskel.status"]');
    page.on("console", (message) => {
      if (/Content Security Policy.*(default|script|style)-src/.test(message.text())) {
        this.breaches.push(message.text());
      }
    });
  }

  /** The browser can reach nothing but loopback. */
  static async start(setup: Setup, deviceScaleFactor = 1): Promise<Editor> {
    const server = await startCodeServer(setup);
    const browser = await chromium.launch({
      executablePath: execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim(),
      args: [
        "--disable-background-networking",
        "--disable-gpu",
        "--host-resolver-rules=MAP * ~NOTFOUND , EXCLUDE 127.0.0.1",
      ],
    });
    const editor = new Editor(
      server,
      browser,
      await browser.newPage({ viewport: { width: 1440, height: 900 }, deviceScaleFactor }),
    );
    try {
      editor.page.setDefaultTimeout(PATIENCE);
      await editor.page.goto(`${server.address}?folder=${encodeURIComponent(server.workspace)}`);
      await editor.page.locator(".explorer-item").first().waitFor();
      await editor.page.keyboard.press("Control+B");
      return editor;
    } catch (error) {
      await editor.stop();
      throw error;
    }
  }

  async stop(): Promise<void> {
    await this.browser.close();
    await this.server.stop();
  }

  /** Opens a file of the workspace in the first group. */
  async open(name: string): Promise<void> {
    await this.page
      .locator(".editor-group-container")
      .first()
      .click({ position: { x: 200, y: 600 } });
    await this.pick(name, name);
    await this.page.locator(`.monaco-editor.focused[data-uri$="/${name}"]`).waitFor();
  }

  async command(title: string): Promise<void> {
    await this.pick(`>${title}`, title);
  }

  /**
   * Replaces the machine's settings, which code-server calls remote. It goes through the editor, since
   * code-server without its native modules does not notice changes on disk.
   */
  async configure(settings: object): Promise<void> {
    await this.focusText();
    await this.command("Preferences: Open Remote Settings (JSON)");
    await this.page.locator('.monaco-editor.focused[data-uri$="/settings.json"]').waitFor();
    await this.page.keyboard.press("Control+A");
    await this.page.keyboard.insertText(JSON.stringify(settings));
    const tab = this.page.locator(".tab", { hasText: "settings.json" });
    await tab.and(this.page.locator(".dirty")).waitFor();
    await this.page.keyboard.press("Control+S");
    await tab.and(this.page.locator(":not(.dirty)")).click({ button: "middle" });
    await tab.waitFor({ state: "detached" });
  }

  /** Counts from 1. */
  async goTo(line: number, column: number): Promise<void> {
    await this.focusText();
    await this.pick(`:${String(line)}:${String(column)}`, `line ${String(line)}`);
  }

  async append(text: string): Promise<void> {
    await this.focusText();
    await this.page.keyboard.press("Control+End");
    await this.page.keyboard.type(text);
  }

  /** The cells of a row of the timing diagram. */
  wave(signal: string): Locator {
    const title = this.view.locator("th").getByTitle(signal, { exact: true });
    return this.view.locator(".diagram tbody tr", { has: title }).locator(".level");
  }

  /** Shows the hover at the cursor. */
  async hover(): Promise<Locator> {
    await this.page.keyboard.press("Control+K");
    await this.page.keyboard.press("Control+I");
    return this.page.locator(".monaco-hover:visible");
  }

  /** Opens the menu at a line and column until the analysis has put `title` in it, and chooses that. */
  async quickFix([line, column]: [number, number], title: RegExp): Promise<void> {
    const entry = this.page.locator(".action-widget .monaco-list-row", { hasText: title });
    await this.goTo(line, column);
    await eventually(async () => {
      await this.page.keyboard.press("Escape");
      await this.page.keyboard.press("Control+Period");
      await entry.waitFor({ timeout: 5000 });
    });
    await eventually(async () => {
      if (!(await entry.getAttribute("class"))?.includes("focused")) {
        await this.page.keyboard.press("ArrowDown");
        assert.fail("another entry has the focus");
      }
    });
    await this.page.keyboard.press("Enter");
  }

  /** Answers the dialog that asks where to save. */
  async acceptFileName(name: string): Promise<void> {
    const input = this.page.locator(".quick-input-widget input[type=text]");
    await eventually(async () => {
      assert((await input.inputValue()).endsWith(name));
    });
    await this.page.locator(".quick-input-widget").getByRole("button", { name: "OK" }).click();
  }

  private async focusText(): Promise<void> {
    await this.page.locator(".editor-group-container").first().locator(".tab.active").click();
    await this.page.locator(".monaco-editor.focused").waitFor();
  }

  /** The quick input closes when anything takes the focus, as happens while VS Code starts. */
  private async pick(typed: string, entry: string): Promise<void> {
    const box = this.page.locator(".quick-input-widget");
    await eventually(async () => {
      await this.page.keyboard.press("F1");
      await box.locator("input[type=text]").fill(typed, { timeout: 5000 });
      await box.locator(".monaco-list-row.focused", { hasText: entry }).waitFor({ timeout: 5000 });
      await box.locator("input[type=text]").press("Enter", { timeout: 5000 });
    });
  }
}
