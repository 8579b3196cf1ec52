// Starts and restarts the language server, and carries ltlskel's own messages.

import * as vscode from "vscode";
import {
  DidChangeConfigurationNotification,
  DidChangeWatchedFilesNotification,
  FileChangeType,
  type FileEvent,
  LanguageClient,
  type LanguageClientOptions,
  State,
} from "vscode-languageclient/node";

import { findBinary } from "./binary.ts";
import { isReadOnlyCopy } from "./documents.ts";
import { ImportWatchers } from "./imports.ts";
import { emptyView, type Query, type Story, type View } from "./protocol.ts";
import { withSnippets } from "./snippets.ts";

export const SPEC_LANGUAGES = ["ltl", "tlsf", "spectra"];

/** The part of `ltlskel/status` that is used here. */
export interface Status {
  uri: string;
  state: "analysing" | "done" | "incomplete" | "error";
  open: number;
  text: string;
}

/** The argument of the lenses' command. */
interface Target {
  uri: string;
  output?: string | null;
  state?: number | null;
  machine?: "whole" | "own" | "excerpt" | null;
  story?: Story;
}

export interface Listener {
  running(running: boolean): void;
  status(spec: vscode.Uri, status: Status): void;
  lens(spec: vscode.Uri, query: Query): void;
}

export class Server {
  private client: LanguageClient | undefined;
  /** Starts and stops wait for each other. */
  private turn = Promise.resolve();
  private readonly log = vscode.window.createOutputChannel("ltlskel", { log: true });
  private readonly imports = new ImportWatchers((uri) => {
    // The server looks at the file itself, whatever the type of the change.
    const changes: FileEvent[] = [{ uri, type: FileChangeType.Changed }];
    void this.client?.sendNotification(DidChangeWatchedFilesNotification.type, { changes });
  });

  constructor(
    private readonly extensionPath: string,
    private readonly listener: Listener,
  ) {}

  restart(): Promise<void> {
    this.turn = this.turn.then(() => this.stop()).then(() => this.start());
    return this.turn;
  }

  async shutDown(): Promise<void> {
    await this.turn.then(() => this.stop());
    this.log.dispose();
  }

  /** The server then fetches the settings. */
  async settingsChanged(): Promise<void> {
    if (this.client?.isRunning()) {
      await this.client.sendNotification(DidChangeConfigurationNotification.type, { settings: null });
    }
  }

  async view(spec: vscode.Uri, query: Query): Promise<View> {
    let note = "The server is not running.";
    try {
      if (this.client?.isRunning()) {
        const uri = this.client.code2ProtocolConverter.asUri(spec);
        return await this.client.sendRequest<View>("ltlskel/view", { uri, ...query });
      }
    } catch (error) {
      note = reason(error);
    }
    return emptyView(note);
  }

  private async start(): Promise<void> {
    try {
      const client = new LanguageClient("ltlskel", { command: this.binary(), args: ["lsp"] }, this.options());
      client.onNotification("ltlskel/status", (status: Status) => {
        this.listener.status(vscode.Uri.parse(status.uri), status);
        void this.watchImports(client, status.uri);
      });
      client.onDidChangeState(({ newState }) => {
        this.listener.running(newState === State.Starting || newState === State.Running);
      });
      this.client = client;
      await client.start();
    } catch (error) {
      this.listener.running(false);
      void complain(reason(error));
    }
  }

  private async watchImports(client: LanguageClient, uri: string): Promise<void> {
    const isSpectra = (document: vscode.TextDocument): boolean =>
      document.languageId === "spectra" && document.uri.toString() === uri;
    if (vscode.workspace.textDocuments.some(isSpectra)) {
      // The request fails if the server stops meanwhile.
      this.imports.set(uri, await client.sendRequest<string[]>("ltlskel/imports", { uri }).catch(() => []));
    }
  }

  private async stop(): Promise<void> {
    this.imports.clear();
    const client = this.client;
    this.client = undefined;
    await client?.dispose().catch((error: unknown) => {
      this.log.warn(`The server did not stop cleanly: ${reason(error)}`);
    });
  }

  private binary(): string {
    return findBinary({
      setting: vscode.workspace.getConfiguration("ltlskel").get("server.path", ""),
      workspace: vscode.workspace.isTrusted ? vscode.workspace.workspaceFolders?.[0]?.uri.fsPath : undefined,
      searchPath: process.env.PATH ?? "",
      extension: this.extensionPath,
    });
  }

  private options(): LanguageClientOptions {
    return {
      // The server itself asks to hear of `.part` files that change on disk.
      documentSelector: [...SPEC_LANGUAGES, "ltlpart"].map((language) => ({ language })),
      outputChannel: this.log,
      initializationOptions: () => ({ ...settings(), status: true, stepper: true }),
      middleware: {
        didClose: (document, next) => {
          this.imports.set(document.uri.toString(), []);
          return next(document);
        },
        // The problems of an old revision would be listed beside those of the file, and cannot be mended.
        handleDiagnostics: (uri, diagnostics, next) => {
          next(uri, isReadOnlyCopy(uri) ? [] : diagnostics);
        },
        provideCompletionItem: async (document, position, context, token, next) => {
          const items = await next(document, position, context, token);
          return Array.isArray(items) ? withSnippets(document.languageId, items) : items;
        },
        // The server would show the text form.
        executeCommand: (command, parameters, next): unknown => {
          const target = parameters[0] as Target | undefined;
          if (command !== "ltlskel.showSkeleton" || !target) {
            return next(command, parameters);
          }
          this.listener.lens(vscode.Uri.parse(target.uri), queryFor(target));
          return undefined;
        },
      },
    };
  }
}

function settings(): object {
  return vscode.workspace.getConfiguration().get("ltlskel", {});
}

function queryFor({ output, state, machine, story }: Target): Query {
  if (story) {
    return { story };
  }
  const focus = output ?? undefined;
  const own = machine === "own" || machine === "excerpt";
  return { output: own ? focus : undefined, state: state ?? undefined, focus };
}

function reason(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

async function complain(message: string): Promise<void> {
  if (await vscode.window.showErrorMessage(message, "Open Settings")) {
    await vscode.commands.executeCommand("workbench.action.openSettings", "ltlskel.server.path");
  }
}
