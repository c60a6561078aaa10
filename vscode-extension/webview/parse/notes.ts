/** The server's explanations, with links to the rules that they speak of. */

import type { Note, Span } from "../../common/protocol";
import { button, html } from "../dom";
import { reveal } from "../host";

export class NoteList {
  private readonly plain = html("ul");
  private readonly partings = html("ul");
  /** Folded, since the tree needs the room. */
  private readonly fold = html(
    "details",
    {},
    html("summary", {}, "Why it is ambiguous"),
    this.partings,
  );
  readonly element = html(
    "section",
    { id: "notes", "aria-label": "Explanation" },
    this.plain,
    this.fold,
  );

  constructor(private readonly onPoint: (span?: Span) => void) {}

  show(notes: Note[]): void {
    this.plain.replaceChildren();
    this.partings.replaceChildren();
    for (const note of notes) {
      (note.code === "ambiguity" ? this.partings : this.plain).append(noteItem(note, this.onPoint));
    }
    this.fold.hidden = !this.partings.hasChildNodes();
    this.element.hidden = notes.length === 0;
  }
}

function noteItem(note: Note, onPoint: (span?: Span) => void): HTMLElement {
  const item = html("li", {}, html("span", { class: "message" }, note.message));
  const rules = new Map(note.rules?.map((rule) => [`${rule.file}:${rule.line}`, rule]));
  for (const [place, rule] of rules) {
    const name = place.replace(/^(.*[\\/]|untitled:)/, "");
    const link = button(name, `Go to the rule at ${name}`, () => reveal(rule));
    link.className = "link";
    item.append(" ", link);
  }
  for (const event of ["mouseenter", "focusin"]) {
    item.addEventListener(event, () => onPoint(note.span));
  }
  for (const event of ["mouseleave", "focusout"]) {
    item.addEventListener(event, () => onPoint());
  }
  return item;
}
