/** What the extension and its panels tell each other. */

import type { LinkGraph, ParseChoices, Query, RulePlace, Verdict } from "./protocol";
import type { Reading } from "./readings";

/** Any panel may send these. */
export type FromPanel = { type: "ready" } | { type: "reveal"; rule: RulePlace };

/** The verdict, with the readings from number `first` on. */
export interface Page extends Verdict {
  first: number;
  readings: Reading[];
  hasMore: boolean;
}

export type FromParsePanel =
  | { type: "parse"; id: number; query: Query; reading: number }
  | { type: "cancel" }
  | { type: "remember"; history: string[] }
  | { type: "copy"; text: string }
  | { type: "save"; svg: string };

export type ToParsePanel =
  | { type: "open"; isNewGrammar: boolean; history: string[]; sentence?: string }
  | { type: "choices"; choices: ParseChoices }
  | { type: "grammarChanged" }
  | { type: "page"; id: number; page: Page }
  | { type: "error"; id: number; message: string };

export type ToLinkPanel =
  { type: "graph"; graph: LinkGraph; recentre: boolean } | { type: "error"; message: string };
