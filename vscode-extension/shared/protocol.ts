/** The JSON of the server's commands, as far as the extension reads it. */

/** Word positions from 0. The end is exclusive. */
export type Span = [number, number];

export interface RulePlace {
  file: string;
  line: number;
}

export interface TreeNode {
  span: Span;
  category?: string;
  label?: string;
  word?: string;
  operator?: string;
  gap?: true;
  rule?: RulePlace;
  children?: TreeNode[];
}

export interface Note {
  code: string;
  message: string;
  span?: Span;
  rules?: RulePlace[];
}

export type Forms = Record<"text" | "bracket" | "svg" | "latex", string>;

export interface Query {
  sentence: string;
  start: string;
  strategy: string;
}

export interface Verdict {
  words: string[];
  strategy: string;
  status: "parsed" | "rejected" | "undecided";
  summary: string;
  count: number | null;
  notes: Note[];
}

export interface ParseChoices {
  start: string | null;
  categories: string[];
  strategies: string[];
}

export interface LinkEntry {
  category: string;
  begins_with: string[];
  rule?: RulePlace;
  cycle?: number;
}

export interface LinkGraph {
  category: string;
  links: LinkEntry[];
}

/** Each command's argument, without its `uri`, and its result. */
export interface Commands {
  parseSentence: [
    Query & { firstTree: number; maxTrees: number; forms: true },
    Verdict & { trees: TreeNode[]; forms: Forms[] },
  ];
  parseChoices: [object, ParseChoices];
  linkGraph: [{ line?: number; character?: number }, LinkGraph];
}
