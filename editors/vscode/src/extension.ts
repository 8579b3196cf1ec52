// Connects the server, the status bar item and the skeleton view to VS Code's events.

import * as vscode from "vscode";

import { registerComparisons } from "./diff.ts";
import { isReadOnlyCopy } from "./documents.ts";
import { SkeletonPanel } from "./panel.ts";
import { Server, SPEC_LANGUAGES } from "./server.ts";
import { StatusItem } from "./status.ts";

let running: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const item = new StatusItem();
  const server = new Server(context.extensionPath, {
    running(isRunning) {
      item.setRunning(isRunning);
      panel.refresh();
    },
    status(spec, status) {
      item.update(spec, status);
      panel.refresh(spec);
    },
    lens(spec, query) {
      panel.show(spec, query);
    },
  });
  const panel: SkeletonPanel = new SkeletonPanel(
    vscode.Uri.joinPath(context.extensionUri, "dist", "view"),
    server,
  );

  const followEditor = (): void => {
    const spec = activeSpec();
    item.follow(spec);
    if (spec && vscode.window.activeTextEditor) {
      panel.follow(spec);
    }
  };
  context.subscriptions.push(
    item,
    panel,
    vscode.commands.registerCommand("ltlskel.restart", () => server.restart()),
    vscode.commands.registerCommand("ltlskel.openView", (clicked?: unknown) => {
      const spec = clicked instanceof vscode.Uri ? clicked : activeSpec();
      if (spec) {
        panel.show(spec, {});
      }
    }),
    registerComparisons(activeSpec, (spec, steps) => {
      panel.show(spec, { steps });
    }),
    vscode.window.onDidChangeActiveTextEditor(followEditor),
    vscode.window.onDidChangeVisibleTextEditors(followEditor),
    // A change of language comes as closing and opening.
    vscode.workspace.onDidOpenTextDocument(followEditor),
    vscode.workspace.onDidCloseTextDocument(({ uri }) => {
      item.forget(uri);
    }),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("ltlskel.server.path")) {
        await server.restart();
      } else if (change.affectsConfiguration("ltlskel")) {
        await server.settingsChanged();
      }
    }),
  );
  followEditor();
  running = server;
  await server.restart();
}

export async function deactivate(): Promise<void> {
  await running?.shutDown();
}

/** The spec being edited. While the view has the focus, no editor is active, so it is one in sight. */
function activeSpec(): vscode.Uri | undefined {
  const { activeTextEditor, visibleTextEditors } = vscode.window;
  const editors = activeTextEditor ? [activeTextEditor] : visibleTextEditors;
  const documents = editors.map(({ document }) => document);
  const specs = documents.filter(({ languageId }) => SPEC_LANGUAGES.includes(languageId)).map(({ uri }) => uri);
  return specs.find((uri) => !isReadOnlyCopy(uri)) ?? specs[0];
}
