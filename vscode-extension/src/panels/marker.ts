/** Marks the rule of a trace's current step, as a debugger marks the current line. */

import * as vscode from "vscode";
import type { RuleRange } from "../../common/protocol";
import { editorBeside, uriOf } from "../editors";
import { unitsBefore } from "../text";

export class RuleMarker implements vscode.Disposable {
  private readonly decoration = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor("editor.stackFrameHighlightBackground"),
    outline: "1px solid",
    outlineColor: new vscode.ThemeColor("focusBorder"),
    overviewRulerColor: new vscode.ThemeColor("focusBorder"),
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
  });
  private readonly listener = vscode.window.onDidChangeVisibleTextEditors(() => this.draw());
  private rule: RuleRange | null = null;
  private isShown = true;

  mark(rule: RuleRange | null): void {
    this.rule = rule;
    this.draw();
  }

  setShown(isShown: boolean): void {
    this.isShown = isShown;
    this.draw();
  }

  /** Brings the marked rule into view, and leaves the focus and the cursor where they are. */
  async scroll(panelColumn?: vscode.ViewColumn): Promise<void> {
    const { rule } = this;
    const editor = rule && (await editorBeside(uriOf(rule.file), panelColumn, true));
    if (editor && rule === this.rule) {
      const range = rangeIn(editor.document, rule);
      editor.revealRange(range, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
    }
  }

  dispose(): void {
    this.listener.dispose();
    this.decoration.dispose();
  }

  private draw(): void {
    const rule = this.isShown ? this.rule : null;
    for (const editor of vscode.window.visibleTextEditors) {
      const isHere = rule && editor.document.uri.toString() === uriOf(rule.file).toString();
      editor.setDecorations(this.decoration, isHere ? [rangeIn(editor.document, rule)] : []);
    }
  }
}

function rangeIn(document: vscode.TextDocument, rule: RuleRange): vscode.Range {
  const position = (line: number, column: number) => {
    const { lineNumber, text } = document.lineAt(Math.min(line, document.lineCount) - 1);
    return new vscode.Position(lineNumber, unitsBefore(text, column));
  };
  return new vscode.Range(
    position(rule.line, rule.column),
    position(rule.end_line, rule.end_column),
  );
}
