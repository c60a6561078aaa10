/** What all panels share: a page beside a grammar, which follows the grammar's changes. */

import * as path from "node:path";
import * as vscode from "vscode";
import type { FromPanel } from "../../common/messages";
import { watchGrammars } from "../changes";
import { revealRule } from "../editors";
import { messageOf } from "../errors";
import type { Server } from "../server";
import { Latest } from "./latest";

const QUIET_MILLISECONDS = 250;

export abstract class GrammarPanel<Incoming extends { type: string }, Outgoing> {
  /** The folder under `webview/` that has its script. */
  protected abstract readonly name: string;
  protected abstract readonly title: string;
  /** Cancelled when the grammar changes or the panel closes. */
  protected readonly request = new Latest();
  private view?: vscode.WebviewPanel;
  private grammar?: vscode.Uri;
  private ready = Promise.resolve();
  private timer?: NodeJS.Timeout;

  constructor(
    protected readonly context: vscode.ExtensionContext,
    protected readonly server: Server,
  ) {}

  protected abstract grammarChanged(grammar: vscode.Uri): void;

  protected receive?(message: Incoming, grammar: vscode.Uri): unknown;

  protected viewChanged?(state: "shown" | "hidden" | "closed"): void;

  protected get column(): vscode.ViewColumn | undefined {
    return this.view?.viewColumn;
  }

  /** Says whether the page is new to this grammar. */
  protected show(grammar: vscode.Uri): boolean {
    const isNew = this.grammar?.toString() !== grammar.toString();
    this.grammar = grammar;
    this.view?.reveal();
    this.view ??= this.create();
    this.view.title = `${this.title}: ${path.posix.basename(grammar.path)}`;
    return isNew;
  }

  protected post(message: Outgoing): void {
    void this.ready.then(() => this.view?.webview.postMessage(message));
  }

  private create(): vscode.WebviewPanel {
    const files = vscode.Uri.joinPath(this.context.extensionUri, "dist");
    const view = vscode.window.createWebviewPanel(
      `grammarlang.${this.name}`,
      this.title,
      freeColumn(),
      {
        enableScripts: true,
        retainContextWhenHidden: true,
        localResourceRoots: [files],
      },
    );
    const subscriptions = vscode.Disposable.from(
      watchGrammars(this.server, () => this.noteChange()),
      view.onDidChangeViewState(() => this.viewChanged?.(view.visible ? "shown" : "hidden")),
    );
    view.onDidDispose(() => {
      subscriptions.dispose();
      clearTimeout(this.timer);
      this.request.cancel();
      this.view = this.grammar = undefined;
      this.viewChanged?.("closed");
    });
    this.ready = new Promise((resolve) => {
      view.webview.onDidReceiveMessage((message: Incoming | FromPanel) => {
        resolve();
        this.handle(message).catch((error) => vscode.window.showErrorMessage(messageOf(error)));
      });
    });
    view.webview.html = page(view.webview, files, this.name);
    return view;
  }

  private async handle(message: Incoming | FromPanel): Promise<void> {
    const common = message as FromPanel;
    if (common.type === "reveal") {
      await revealRule(common.rule, this.column);
    } else if (common.type !== "ready" && this.grammar) {
      await this.receive?.(message as Incoming, this.grammar);
    }
  }

  private noteChange(): void {
    this.request.cancel();
    clearTimeout(this.timer);
    this.timer = setTimeout(
      () => this.grammar && this.grammarChanged(this.grammar),
      QUIET_MILLISECONDS,
    );
  }
}

/** Panels share a column, so that the grammar is not squeezed by a second one. */
function freeColumn(): vscode.ViewColumn {
  const taken = vscode.window.tabGroups.all.find((group) =>
    group.tabs.some(
      ({ input }) =>
        input instanceof vscode.TabInputWebview && input.viewType.includes("grammarlang."),
    ),
  );
  return taken?.viewColumn ?? vscode.ViewColumn.Beside;
}

function page(webview: vscode.Webview, files: vscode.Uri, name: string): string {
  const address = (file: string) =>
    webview.asWebviewUri(vscode.Uri.joinPath(files, file)).toString();
  const own = webview.cspSource;
  const policy = `default-src 'none'; script-src ${own}; style-src ${own}; base-uri 'none'; form-action 'none'`;
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <link rel="stylesheet" href="${address("panel.css")}">
  </head>
  <body><script src="${address(`${name}/main.js`)}"></script></body>
</html>`;
}
