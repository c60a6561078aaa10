import * as vscode from "vscode";
import { grammarEditor, openSample, treatAsGrammar } from "./editors";
import { LinkPanel } from "./panels/links";
import { ParsePanel } from "./panels/parse";
import { Server } from "./server";

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const server = (running = new Server(context));
  const parsePanel = new ParsePanel(context, server);
  const linkPanel = new LinkPanel(context, server);
  // The server's own commands are registered too, so these must not share their names.
  const commands: Record<string, (uri?: unknown) => unknown> = {
    openParsePanel: (uri) => grammarEditor(uri).then((editor) => editor && parsePanel.open(editor)),
    showLinkGraph: (uri) => grammarEditor(uri).then((editor) => editor && linkPanel.open(editor)),
    treatAsGrammar,
    openSample: () => openSample(context.extensionUri),
    restartServer: () => server.restart(),
    showOutput: () => server.output.show(),
  };
  for (const [name, run] of Object.entries(commands)) {
    context.subscriptions.push(vscode.commands.registerCommand(`grammarlang.${name}`, run));
  }
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
