/** The sentence as it was split into words. */

import type { Span, Verdict } from "../../common/protocol";
import { html } from "../dom";

export class WordRow {
  readonly element = html("p", { id: "words", dir: "auto" });
  private words: HTMLElement[] = [];
  private readonly caret = html("span", { class: "here" });

  show(verdict: Verdict | undefined): void {
    this.words = verdict?.words.map((word) => html("bdi", { class: "word" }, word)) ?? [];
    this.element.replaceChildren(...this.words.flatMap((word) => [word, " "]));
    if (!verdict || verdict.status === "parsed") {
      return;
    }
    const likeliestCause = verdict.notes[0]?.span ?? [0, 0];
    this.words.slice(...likeliestCause).forEach((word) => word.classList.add("faulty"));
    const stop = verdict.notes.find((note) => note.code === "stopped")?.span?.[0];
    if (stop !== undefined) {
      const name = "The parser got this far";
      const marker = html("span", { class: "stop", role: "img", title: name, "aria-label": name });
      this.element.insertBefore(marker, this.words[stop] ?? null);
      this.words.slice(stop).forEach((word) => word.classList.add("unread"));
    }
  }

  /** Like `mark`, but a span without words shows as a bar between two. */
  markStep(span?: Span): void {
    this.mark(span);
    this.caret.remove();
    if (span && span[0] === span[1]) {
      this.element.insertBefore(this.caret, this.words[span[0]] ?? null);
    }
  }

  mark([start, end]: Span = [0, 0]): void {
    this.words.forEach((word, index) =>
      word.classList.toggle("marked", start <= index && index < end),
    );
  }
}
