// Adds the snippets to the server's completions, where they fit.
//
// VS Code suggests a snippet with a `prefix` everywhere, even for the name in a declaration. So those
// in snippets/ have a `word` instead, which VS Code does not know; **Insert Snippet** still lists them.

import * as vscode from "vscode";

import ltl from "../snippets/ltl.json";
import spectra from "../snippets/spectra.json";
import tlsf from "../snippets/tlsf.json";

interface Snippet {
  /** What is typed to get it. */
  word: string;
  /** It fits wherever the server offers this keyword or operator. */
  beside: string;
  description: string;
  body: string | string[];
}

const SNIPPETS: Partial<Record<string, Record<string, Snippet>>> = { ltl, spectra, tlsf };

export function withSnippets(language: string, items: vscode.CompletionItem[]): vscode.CompletionItem[] {
  const all = [...items];
  for (const [title, snippet] of Object.entries(SNIPPETS[language] ?? {})) {
    if (items.some(({ label }) => label === snippet.beside)) {
      all.push(completion(title, snippet));
    }
  }
  return all;
}

function completion(title: string, { word, description, body }: Snippet): vscode.CompletionItem {
  const item = new vscode.CompletionItem({ label: word, description: title }, vscode.CompletionItemKind.Snippet);
  item.detail = description;
  item.insertText = new vscode.SnippetString([body].flat().join("\n"));
  // The server's items are sorted by numbers, so these come after them.
  item.sortText = word;
  return item;
}
