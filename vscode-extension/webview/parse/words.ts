/** The sentence as it was split into words. */

import type { Span, Verdict } from "../../shared/protocol";
import { html } from "../dom";

export class WordRow {
  readonly element = html("p", { id: "words", dir: "auto" });
  private words: HTMLElement[] = [];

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

  mark([start, end]: Span = [0, 0]): void {
    this.words.forEach((word, index) =>
      word.classList.toggle("marked", start <= index && index < end),
    );
  }
}
