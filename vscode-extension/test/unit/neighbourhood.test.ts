import assert from "node:assert/strict";
import { test } from "node:test";
import { Links } from "../../webview/links/neighbourhood";

function linksOf(corners: Record<string, string[]>, onCycle: string[] = []): Links {
  const names = new Set(Object.entries(corners).flat(2));
  return new Links(
    [...names].map((category) => ({
      category,
      begins_with: corners[category] ?? [],
      cycle: onCycle.includes(category) ? 0 : undefined,
    })),
  );
}

test("each category is drawn once, on the side where it is nearest", () => {
  const links = linksOf({ s: ["np"], np: ["det"], det: ["art", "np"], vp: ["v"] }, ["np", "det"]);
  assert.deepEqual(
    links.around("np", new Set()).map((column) => [column.distance, ...column.categories]),
    [
      [-2, "art"],
      [-1, "det"],
      [0, "np"],
      [1, "s"],
    ],
  );
});

test("a crowded column is cut, keeps its cycle in view, and can be expanded", () => {
  const many = Array.from({ length: 100 }, (_, index) => `c${index}`);
  const links = linksOf({ np: many, c0: ["deep"], c99: ["np"] }, ["np", "c99"]);
  const [cut] = links.around("np", new Set());
  assert.deepEqual([cut!.distance, cut!.categories[0], cut!.hidden], [-1, "c99", 86]);
  assert.equal(links.around("np", new Set([-1]))[0]!.categories.length, 100);
});
