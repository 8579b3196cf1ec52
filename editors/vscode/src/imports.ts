// Watches the files that Spectra specs import.
//
// The server's own pattern covers only the workspace, while an import often lies above it, and a
// file may be open without any workspace.

import * as path from "node:path";

import * as vscode from "vscode";

export class ImportWatchers {
  /** For each spec, the watcher of each of its imports. The keys are URIs. */
  private readonly specs = new Map<string, Map<string, vscode.Disposable>>();

  constructor(private readonly changed: (file: string) => void) {}

  /** From now on, `files` are the ones that are watched for `spec`. */
  set(spec: string, files: string[]): void {
    const old = this.specs.get(spec) ?? new Map<string, vscode.Disposable>();
    for (const [file, watcher] of old) {
      if (!files.includes(file)) {
        watcher.dispose();
      }
    }
    if (files.length === 0) {
      this.specs.delete(spec);
    } else {
      this.specs.set(spec, new Map(files.map((file) => [file, old.get(file) ?? this.watch(file)])));
    }
  }

  clear(): void {
    for (const spec of [...this.specs.keys()]) {
      this.set(spec, []);
    }
  }

  /** It watches the folder, since a name may hold characters that mean something in a pattern. */
  private watch(file: string): vscode.Disposable {
    const { fsPath } = vscode.Uri.parse(file);
    const folder = vscode.Uri.file(path.dirname(fsPath));
    const watcher = vscode.workspace.createFileSystemWatcher(new vscode.RelativePattern(folder, "*"));
    const report = (uri: vscode.Uri): void => {
      if (uri.fsPath === fsPath) {
        this.changed(file);
      }
    };
    return vscode.Disposable.from(
      watcher,
      watcher.onDidCreate(report),
      watcher.onDidChange(report),
      watcher.onDidDelete(report),
    );
  }
}
