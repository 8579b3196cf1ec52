// The panel that holds the skeleton view. It only carries messages between the view and the server.

import * as path from "node:path";
import * as vscode from "vscode";

import { hasFolder } from "./documents.ts";
import { Marks } from "./marks.ts";
import type { FromView, Query, ToView } from "./protocol.ts";
import type { Server } from "./server.ts";

export class SkeletonPanel implements vscode.Disposable {
  private panel: vscode.WebviewPanel | undefined;
  private spec: vscode.Uri | undefined;
  /** Sent again when the page has loaded, since it hears nothing before. */
  private query: Query = {};
  private readonly marks = new Marks();

  constructor(
    private readonly files: vscode.Uri,
    private readonly server: Server,
  ) {}

  show(spec: vscode.Uri, query: Query): void {
    this.panel ??= this.create();
    this.panel.reveal(undefined, true);
    this.open(spec, query);
  }

  /** Turns an open panel to another spec. */
  follow(spec: vscode.Uri): void {
    if (!this.shows(spec)) {
      this.open(spec, {});
    }
  }

  /** Has the view ask again: if it shows `spec`, or without one in any case. */
  refresh(spec?: vscode.Uri): void {
    if (!spec || this.shows(spec)) {
      this.post({ type: "changed" });
    }
  }

  dispose(): void {
    this.panel?.dispose();
    this.marks.dispose();
  }

  private shows(spec: vscode.Uri): boolean {
    return this.spec?.toString() === spec.toString();
  }

  private open(spec: vscode.Uri, query: Query): void {
    if (this.panel) {
      this.spec = spec;
      this.query = query;
      this.panel.title = `Skeleton of ${path.posix.basename(spec.path)}`;
      this.post({ type: "open", query });
    }
  }

  private create(): vscode.WebviewPanel {
    const panel = vscode.window.createWebviewPanel(
      "ltlskel.skeleton",
      "Skeleton",
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      { enableScripts: true, retainContextWhenHidden: true, localResourceRoots: [this.files] },
    );
    panel.webview.onDidReceiveMessage((message: FromView) => this.receive(message));
    panel.onDidDispose(() => {
      this.panel = undefined;
      this.marks.set(undefined, []);
    });
    panel.webview.html = page(panel.webview, this.files);
    return panel;
  }

  private post(message: ToView): void {
    void this.panel?.webview.postMessage(message);
  }

  private async receive(message: FromView): Promise<void> {
    if (!this.spec) {
      return;
    }
    switch (message.type) {
      case "ready":
        this.post({ type: "open", query: this.query });
        break;
      case "ask":
        this.post({ type: "answer", id: message.id, view: await this.server.view(this.spec, message.query) });
        break;
      case "mark":
        this.marks.set(this.spec, message.ranges);
        break;
      case "reveal":
        this.marks.reveal(message.mark);
        break;
      case "save":
        await this.server.saveWalk(this.spec, message.steps);
        break;
      case "export":
        await exportSvg(this.spec, message.svg);
        break;
    }
  }
}

/** Graphviz is WebAssembly, which is all that the policy allows beyond the extension's own files. */
function page(webview: vscode.Webview, files: vscode.Uri): string {
  const address = (name: string): string => webview.asWebviewUri(vscode.Uri.joinPath(files, name)).toString();
  const own = webview.cspSource;
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src ${own}; script-src ${own} 'wasm-unsafe-eval'">
<link rel="stylesheet" href="${address("view.css")}">
<script type="module" src="${address("view.js")}"></script>
</head>
<body></body>
</html>`;
}

async function exportSvg(spec: vscode.Uri, svg: string): Promise<void> {
  const name = `${path.posix.parse(spec.path).name}.svg`;
  const beside = hasFolder(spec) ? { defaultUri: vscode.Uri.joinPath(spec, "..", name) } : {};
  const target = await vscode.window.showSaveDialog({ ...beside, filters: { SVG: ["svg"] } });
  try {
    if (target) {
      await vscode.workspace.fs.writeFile(target, Buffer.from(svg));
    }
  } catch (error) {
    void vscode.window.showErrorMessage(`The picture was not saved: ${String(error)}`);
  }
}
