// Compares a spec with its saved file or with git's HEAD, and shows the server's report.

import * as vscode from "vscode";

import type { WantedStep } from "./protocol.ts";

const SCHEME = "ltlskel-diff";
const OPEN_RUN = "ltlskel.openComparedRun";
const NEW_RUN = "A run that only the new version has";

/** What the server's command `ltlskel.diff` returns. */
interface Report {
  text: string;
  /** The first run that only the new version has. */
  steps: WantedStep[] | null;
}

/** The part of the Git extension's interface that is used here. */
interface Git {
  getAPI(version: 1): {
    getRepository(uri: vscode.Uri): { show(revision: string, path: string): Promise<string> } | null;
  };
}

export function registerComparisons(
  activeSpec: () => vscode.Uri | undefined,
  openRun: (spec: vscode.Uri, steps: WantedStep[]) => void,
): vscode.Disposable {
  /** By the URI of the report's document, while that is open. */
  const reports = new Map<string, Report & { spec: vscode.Uri }>();
  const changed = new vscode.EventEmitter<vscode.Uri>();

  async function compare(title: "saved" | "HEAD"): Promise<void> {
    const spec = activeSpec();
    if (!spec) {
      return;
    }
    try {
      const text = title === "HEAD" ? await committedText(spec) : undefined;
      const report = await vscode.window.withProgress(
        { location: vscode.ProgressLocation.Window, title: "Comparing" },
        () => vscode.commands.executeCommand<Report>("ltlskel.diff", { uri: spec.toString(), text, title }),
      );
      const uri = vscode.Uri.from({ scheme: SCHEME, path: `${spec.path} vs ${title}` });
      reports.set(uri.toString(), { ...report, spec });
      changed.fire(uri);
      await vscode.window.showTextDocument(uri, { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true });
    } catch (error) {
      void vscode.window.showErrorMessage(error instanceof Error ? error.message : String(error));
    }
  }

  function provideCodeLenses({ uri }: vscode.TextDocument): vscode.CodeLens[] {
    const report = reports.get(uri.toString());
    const line = report?.text.split("\n").findIndex((it) => it.startsWith(NEW_RUN)) ?? -1;
    if (!report?.steps || line < 0) {
      return [];
    }
    const command = { title: "Open in the stepper", command: OPEN_RUN, arguments: [report.spec, report.steps] };
    return [new vscode.CodeLens(new vscode.Range(line, 0, line, 0), command)];
  }

  return vscode.Disposable.from(
    changed,
    vscode.commands.registerCommand("ltlskel.compareWithSaved", () => compare("saved")),
    vscode.commands.registerCommand("ltlskel.compareWithHead", () => compare("HEAD")),
    vscode.commands.registerCommand(OPEN_RUN, openRun),
    vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
      onDidChange: changed.event,
      provideTextDocumentContent: (uri) => reports.get(uri.toString())?.text,
    }),
    vscode.languages.registerCodeLensProvider({ scheme: SCHEME }, { provideCodeLenses }),
    vscode.workspace.onDidCloseTextDocument(({ uri }) => reports.delete(uri.toString())),
  );
}

async function committedText(spec: vscode.Uri): Promise<string> {
  const git = await vscode.extensions.getExtension<Git>("vscode.git")?.activate();
  const repository = git?.getAPI(1).getRepository(spec);
  if (!repository) {
    throw new Error("This file is in no Git repository that VS Code has open.");
  }
  return repository.show("HEAD", spec.fsPath).catch(() => {
    throw new Error("Git's HEAD does not have this file.");
  });
}
