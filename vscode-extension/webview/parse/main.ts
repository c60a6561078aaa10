/** The Parse Sentence panel: asks for readings, and keeps track of which one is wanted. */

import type { Page, ToParsePanel } from "../../shared/messages";
import type { Query } from "../../shared/protocol";
import { button, html, onKeys } from "../dom";
import { listen, send } from "../host";
import { AnswerView, type Occasion } from "./answer";
import { QueryForm } from "./form";

let query: Query | undefined;
let page: Page | undefined;
let shown = 0;
/** The request that has not been answered yet. Any other answer is out of date. */
let awaited: { id: number; reading: number; occasion: Occasion } | undefined;
let requests = 0;

const form = new QueryForm((submitted) => {
  query = submitted;
  ask(0, "new");
});
const answer = new AnswerView(step);
const progress = html(
  "div",
  { id: "progress", class: "row", hidden: "" },
  html("progress", { "aria-label": "Parsing" }),
  button("Cancel", "Cancel the parse (Escape)", cancel),
);
document.body.append(form.element, progress, answer.element);
onKeys(document, { Escape: cancel });

function expect(request: typeof awaited): void {
  awaited = request;
  progress.hidden = !request;
  answer.element.ariaBusy = String(Boolean(request));
}

function ask(reading: number, occasion: Occasion): void {
  if (query) {
    expect({ id: ++requests, reading, occasion });
    send({ type: "parse", id: requests, query, reading });
  }
}

function cancel(): void {
  if (awaited) {
    send({ type: "cancel" });
    fail("idle", "Cancelled.");
  }
}

function fail(state: "idle" | "error", message: string): void {
  expect((page = undefined));
  answer.showMessage(state, message);
}

function step(by: 1 | -1): void {
  if (!page || awaited) {
    return;
  }
  const wanted = shown + by;
  if (page.readings[wanted - page.first]) {
    answer.show(page, (shown = wanted), "step");
  } else if (by === 1 ? page.hasMore : wanted >= 0) {
    ask(wanted, "step");
  }
}

function accept(arrived: Page, reading: number, occasion: Occasion): void {
  const isThere = reading - arrived.first < arrived.readings.length;
  if (!isThere && arrived.first > 0) {
    return ask(0, "edit");
  }
  expect(undefined);
  answer.show((page = arrived), (shown = isThere ? reading : 0), occasion);
}

listen<ToParsePanel>((message) => {
  switch (message.type) {
    case "open":
      if (message.isNewGrammar) {
        expect((query = page = undefined));
        form.reset(message.history);
        answer.clear();
      }
      if (message.sentence) {
        form.submit(message.sentence);
      }
      return form.focus();
    case "choices":
      return form.offer(message.choices);
    case "grammarChanged":
      return ask(awaited?.reading ?? shown, awaited?.occasion === "new" ? "new" : "edit");
    case "page":
      return message.id === awaited?.id && accept(message.page, awaited.reading, awaited.occasion);
    case "error":
      return message.id === awaited?.id && fail("error", message.message);
  }
});
