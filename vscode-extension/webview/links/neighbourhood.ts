/** Chooses the part of the link graph to draw, in columns around one category. */

import type { LinkEntry } from "../../common/protocol";

const MOST_ROWS = 14;
const MOST_STEPS = 4;

export interface Column {
  /** Steps from the centre: below 0 what can begin it, above 0 what it can begin. */
  distance: number;
  categories: string[];
  hidden: number;
}

export class Links {
  readonly entries = new Map<string, LinkEntry>();
  private readonly parents = new Map<string, string[]>();

  constructor(links: LinkEntry[]) {
    for (const entry of links) {
      this.entries.set(entry.category, entry);
      this.parents.set(entry.category, []);
    }
    for (const entry of links) {
      entry.begins_with.forEach((corner) => this.parents.get(corner)?.push(entry.category));
    }
  }

  corners(category: string): string[] {
    return this.entries.get(category)?.begins_with ?? [];
  }

  onOneCycle(one: string, other: string): boolean {
    const cycle = this.entries.get(one)?.cycle;
    return cycle !== undefined && cycle === this.entries.get(other)?.cycle;
  }

  /** From left to right. A crowded column is the last on its side, and is cut unless `expanded`. */
  around(centre: string, expanded: Set<number>): Column[] {
    const columns: Column[] = [{ distance: 0, categories: [centre], hidden: 0 }];
    const seen = new Set([centre]);
    const frontier = new Map([-1, 1].map((side) => [side, [centre]]));
    for (let steps = 1; steps <= MOST_STEPS; steps++) {
      for (const [side, inner] of frontier) {
        const neighbours = inner.flatMap((each) =>
          side < 0 ? this.corners(each) : (this.parents.get(each) ?? []),
        );
        const found = [...new Set(neighbours)].filter((each) => !seen.has(each));
        found.forEach((each) => seen.add(each));
        found.sort(
          (a, b) => Number(this.onOneCycle(centre, b)) - Number(this.onOneCycle(centre, a)),
        );
        const distance = side * steps;
        const categories = expanded.has(distance) ? found : found.slice(0, MOST_ROWS);
        if (found.length > 0) {
          columns.push({ distance, categories, hidden: found.length - categories.length });
        }
        frontier.set(side, found.length > MOST_ROWS ? [] : found);
      }
    }
    return columns.sort((a, b) => a.distance - b.distance);
  }
}
