/** The generated sentences, each with the way to its tree and to becoming an example. */

import type { WrittenExample } from "../../common/messages";
import type { Phrase } from "../../common/protocol";
import { button, html, onKeys } from "../dom";
import { reveal, send } from "../host";

export class SentenceList {
  readonly element = html("ul", { id: "sentences", "aria-label": "Generated sentences" });
  private phrases: Phrase[] = [];
  private examples: WrittenExample[] = [];
  private drawn = "";
  /** The button that the Tab key stops at. Arrow keys reach the others. */
  private row = 0;
  private column = 0;

  constructor() {
    onKeys(this.element, {
      ArrowUp: () => this.buttonAt(this.row - 1, this.column)?.focus(),
      ArrowDown: () => this.buttonAt(this.row + 1, this.column)?.focus(),
      ArrowLeft: () => this.buttonAt(this.row, this.column - 1)?.focus(),
      ArrowRight: () => this.buttonAt(this.row, this.column + 1)?.focus(),
      Home: () => this.buttonAt(0, this.column)?.focus(),
      End: () => this.buttonAt(Infinity, this.column)?.focus(),
    });
  }

  show(sentences: string[], start: string): void {
    // Neither the sentence box nor an example can hold the empty sentence as plain text.
    this.phrases = sentences.map((sentence) => ({ sentence: sentence || "[]", start }));
    this.draw();
  }

  setExamples(examples: WrittenExample[]): void {
    this.examples = examples;
    this.draw();
  }

  rewind(): void {
    this.element.scrollTop = 0;
    this.makeCurrent(0, 0);
  }

  private draw(): void {
    const written = new Map(this.examples.map((each) => [keyOf(each), each]));
    const rows = this.phrases.map((phrase) => ({ phrase, example: written.get(keyOf(phrase)) }));
    // Drawing the same again would swallow a click that is under way.
    const state = JSON.stringify(rows);
    if (state === this.drawn) {
      return;
    }
    this.drawn = state;
    const hadFocus = document.hasFocus() && this.element.contains(document.activeElement);
    const items = rows.map(({ phrase, example }, row) => {
      const buttons = buttonsFor(phrase, example);
      buttons.forEach((each, column) => {
        each.tabIndex = -1;
        each.addEventListener("focus", () => this.makeCurrent(row, column));
      });
      return html("li", {}, ...buttons);
    });
    this.element.replaceChildren(...items);
    this.makeCurrent(this.row, this.column);
    if (hadFocus) {
      this.buttonAt(this.row, this.column)?.focus({ preventScroll: true });
    }
  }

  private makeCurrent(row: number, column: number): void {
    this.buttonAt(this.row, this.column)?.setAttribute("tabindex", "-1");
    [this.row, this.column] = [row, column];
    this.buttonAt(row, column)?.setAttribute("tabindex", "0");
  }

  private buttonAt(row: number, column: number): HTMLElement | undefined {
    const item = nearestChild(this.element, row);
    return item && nearestChild(item, column);
  }
}

function nearestChild({ children }: HTMLElement, index: number): HTMLElement | undefined {
  return children[Math.max(0, Math.min(index, children.length - 1))] as HTMLElement | undefined;
}

function keyOf({ sentence, start }: Phrase): string {
  return `${start}\n${sentence}`;
}

function buttonsFor(phrase: Phrase, example?: WrittenExample): HTMLButtonElement[] {
  const { sentence } = phrase;
  const tree = button(sentence, `Show the tree: ${sentence}`, () =>
    send({ type: "showTree", phrase }),
  );
  tree.className = "sentence";
  tree.dir = "auto";
  if (example) {
    const text = `@${example.kind} on line ${example.line}`;
    const link = button(text, `Go to the ${text}`, () => reveal(example));
    link.className = `written ${example.kind}`;
    return [tree, link];
  }
  const adders = (["accept", "reject"] as const).map((kind) =>
    button(`@${kind}`, `Add as @${kind}: ${sentence}`, () =>
      send({ type: "addExample", kind, phrase }),
    ),
  );
  return [tree, ...adders];
}
