import * as vscode from "vscode";
import { grammarEditor, openSample, treatAsGrammar } from "./editors";
import { ExampleExplorer } from "./examples/explorer";
import { LinkPanel } from "./panels/links";
import { ParsePanel } from "./panels/parse";
import { SentencePanel } from "./panels/sentences";
import { Server } from "./server";

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const server = (running = new Server(context));
  const parsePanel = new ParsePanel(context, server);
  const linkPanel = new LinkPanel(context, server);
  const sentencePanel = new SentencePanel(context, server, parsePanel);
  new ExampleExplorer(context, server);
  context.subscriptions.push(
    server.onShowParse(({ uri, sentence, start = "" }) =>
      parsePanel.parse(vscode.Uri.parse(uri), { sentence, start }),
    ),
  );
  // The server's own commands are registered too, so these must not share their names.
  const commands: Record<string, (uri?: unknown) => unknown> = {
    openParsePanel: (uri) => grammarEditor(uri).then((editor) => editor && parsePanel.open(editor)),
    showLinkGraph: (uri) => grammarEditor(uri).then((editor) => editor && linkPanel.open(editor)),
    generateSentences: (uri) =>
      grammarEditor(uri).then((editor) => editor && sentencePanel.open(editor)),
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
