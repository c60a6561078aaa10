/** Steps through a trace: a table of its steps, of which one is the current. */

import type { Span, Trace, TraceStep } from "../../common/protocol";
import { button, html, onKeys } from "../dom";
import { reveal, send } from "../host";

export class TraceView {
  readonly element: HTMLElement;
  private readonly place = html("strong", { id: "step" });
  /** The table is not read out as the current step moves, so this is. */
  private readonly spoken = html("span", { class: "spoken", role: "status" });
  private readonly legend = html("p", { class: "hint" });
  private readonly table = html("table");
  private readonly scroller = html(
    "div",
    {
      id: "steps",
      tabindex: 0,
      role: "group",
      "aria-label": "Steps. Arrow keys move, Enter goes to the rule.",
    },
    this.table,
  );
  private readonly text = html("pre", { tabindex: 0 });
  private readonly backward = [
    button("«", "First step (Home)", () => this.move(-Infinity)),
    button("‹", "Previous step (Up arrow)", () => this.move(-1)),
  ];
  private readonly forward = [
    button("›", "Next step (Down arrow)", () => this.move(1)),
    button("»", "Last step (End)", () => this.move(Infinity)),
  ];
  private trace?: Trace;
  private rows: HTMLElement[] = [];
  private current = 0;

  constructor(private readonly onPoint: (span?: Span) => void) {
    const buttons = html("span", { class: "group" }, ...this.backward, ...this.forward);
    this.element = html(
      "section",
      { id: "trace", "aria-label": "Trace", hidden: "" },
      html("div", { class: "row" }, buttons, this.place, this.spoken),
      this.scroller,
      this.legend,
      html("details", {}, html("summary", {}, "The whole trace as text"), this.text),
    );
    for (const part of [buttons, this.scroller]) {
      onKeys(part, {
        ArrowUp: () => this.move(-1),
        ArrowLeft: () => this.move(-1),
        ArrowDown: () => this.move(1),
        ArrowRight: () => this.move(1),
        Home: () => this.move(-Infinity),
        End: () => this.move(Infinity),
      });
    }
    onKeys(this.scroller, { Enter: () => reveal(this.step?.rule ?? undefined) });
  }

  get isShown(): boolean {
    return this.trace !== undefined;
  }

  hide(): void {
    if (this.trace) {
      this.trace = undefined;
      this.element.hidden = true;
      send({ type: "mark", rule: null, scroll: false });
    }
  }

  /** After an edit it keeps its place, and does not scroll the editor away from the typing. */
  show(trace: Trace, isAfterEdit: boolean): void {
    this.trace = trace;
    this.element.hidden = false;
    this.legend.textContent = trace.legend;
    this.text.textContent = trace.text;
    const columns = trace.columns.filter((name) => trace.steps.some(({ state }) => state[name]));
    const headings = ["", ...columns, "action"].map((name) => html("th", { scope: "col" }, name));
    this.rows = trace.steps.map((step, index) => {
      const row = stepRow(step, columns);
      row.addEventListener("click", () => this.goTo(index, true));
      return row;
    });
    this.table.replaceChildren(
      html("thead", {}, html("tr", {}, ...headings)),
      html("tbody", {}, ...this.rows),
    );
    this.goTo(isAfterEdit ? this.current : 0, !isAfterEdit);
  }

  focus(): void {
    this.scroller.focus();
  }

  move(by: number): void {
    this.goTo(this.current + by, true);
  }

  private get step(): TraceStep | undefined {
    return this.trace?.steps[this.current];
  }

  private goTo(wanted: number, scroll: boolean): void {
    const last = this.rows.length - 1;
    this.current = Math.max(0, Math.min(wanted, last));
    const { step, trace } = this;
    if (!step || !trace) {
      return;
    }
    this.rows.forEach((row, index) => {
      row.ariaCurrent = index === this.current ? "step" : null;
      row.classList.toggle("ahead", index > this.current);
      row.classList.toggle("resumed", index + 1 === step.backtrack);
    });
    this.rows[this.current]?.scrollIntoView({ block: "nearest" });
    const total = `${trace.truncated ? "the first " : ""}${trace.steps.length.toLocaleString("en")}`;
    this.place.textContent = `Step ${step.number.toLocaleString("en")} of ${total}`;
    this.spoken.textContent = `${step.number}: ${actionOf(step)}`;
    this.backward.forEach((each) => (each.ariaDisabled = String(this.current === 0)));
    this.forward.forEach((each) => (each.ariaDisabled = String(this.current === last)));
    this.onPoint(step.span);
    send({ type: "mark", rule: step.rule, scroll });
  }
}

function actionOf({ backtrack, message }: TraceStep): string {
  return backtrack === null ? message : `backtrack to ${backtrack}; ${message}`;
}

function stepRow(step: TraceStep, columns: string[]): HTMLElement {
  return html(
    "tr",
    { "data-action": step.action },
    html("th", { scope: "row" }, String(step.number)),
    ...columns.map((name) => html("td", { "data-column": name }, step.state[name] ?? "")),
    html("td", { class: "action" }, actionOf(step)),
  );
}
