/** The extension's side of Show Link Graph. */

import type * as vscode from "vscode";
import type { ToLinkPanel } from "../../common/messages";
import { GrammarPanel } from "./panel";

export class LinkPanel extends GrammarPanel<never, ToLinkPanel> {
  protected readonly name = "links";
  protected readonly title = "Links";
  /** Kept until the graph around it has been sent, since an edit may cancel the request. */
  private cursor?: vscode.Position;

  open({ document, selection }: vscode.TextEditor): void {
    this.show(document.uri);
    this.cursor = selection.active;
    this.grammarChanged(document.uri);
  }

  protected grammarChanged(grammar: vscode.Uri): void {
    const place = { line: this.cursor?.line, character: this.cursor?.character };
    this.request.run(
      (token) => this.server.execute("linkGraph", grammar, place, token),
      (graph) => {
        this.post({ type: "graph", graph, recentre: this.cursor !== undefined });
        this.cursor = undefined;
      },
      (message) => this.post({ type: "error", message }),
    );
  }
}
