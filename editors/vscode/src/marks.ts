// Marks in the text the statements that the view speaks of.

import * as vscode from "vscode";

import type { Range } from "./protocol.ts";

export class Marks implements vscode.Disposable {
  private spec: vscode.Uri | undefined;
  private ranges: vscode.Range[] = [];
  private readonly look = vscode.window.createTextEditorDecorationType({
    // The themes' own highlights look like that of the word at the cursor. This is the amber of `?`.
    backgroundColor: "#f2b84b38",
    outline: "1px solid #d9961a",
    overviewRulerColor: "#d9961a",
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
  });

  /** Takes the place of all earlier marks. */
  set(spec: vscode.Uri | undefined, ranges: Range[]): void {
    this.spec = spec;
    this.ranges = ranges.map(({ start, end }) => new vscode.Range(start.line, start.character, end.line, end.character));
    for (const editor of vscode.window.visibleTextEditors) {
      editor.setDecorations(this.look, this.isOfSpec(editor) ? this.ranges : []);
    }
  }

  /** Scrolls to the mark at this place in the list. The last is at -1. */
  reveal(mark: number): void {
    const [editor, range] = [vscode.window.visibleTextEditors.find((it) => this.isOfSpec(it)), this.ranges.at(mark)];
    if (range) {
      editor?.revealRange(range, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
    }
  }

  dispose(): void {
    this.look.dispose();
  }

  private isOfSpec(editor: vscode.TextEditor): boolean {
    return editor.document.uri.toString() === this.spec?.toString();
  }
}
