import assert from "node:assert/strict";
import { test } from "node:test";
import type { TreeNode } from "../../common/protocol";
import { differences, flatten } from "../../common/readings";
import { History } from "../../webview/parse/history";

function word(at: number): TreeNode {
  return { word: "w", span: [at, at + 1] };
}

function phrase(label: string, line: number, ...children: TreeNode[]): TreeNode {
  const span: TreeNode["span"] = [children[0]!.span[0], children.at(-1)!.span[1]];
  return { category: label.split("(")[0], label, span, rule: { file: "g.mg", line }, children };
}

function changed(tree: TreeNode, last: TreeNode): (string | undefined)[] {
  const nodes = flatten(tree);
  return [...differences(nodes, flatten(last))].map((index) => nodes[index]!.label);
}

test("nodes are numbered parents first, and a word has its parent's rule", () => {
  const nodes = flatten(phrase("s", 1, phrase("np", 2, word(0)), word(1)));
  assert.deepEqual(
    nodes.map((node) => [node.label ?? node.word, node.rule?.line, node.children]),
    [
      ["s", 1, [1, 3]],
      ["np", 2, [2]],
      ["w", 2, []],
      ["w", 1, []],
    ],
  );
});

test("a very deep tree is flattened", () => {
  let tree = word(0);
  for (let depth = 0; depth < 50_000; depth++) {
    tree = phrase("s", 1, tree);
  }
  assert.equal(flatten(tree).length, 50_001);
});

test("only what is built differently differs, even if attributes carry it upwards", () => {
  const [np, pp] = [phrase("np", 2, word(1)), phrase("pp", 3, word(2))];
  const low = phrase("s(low)", 1, phrase("vp", 4, word(0), phrase("np", 5, np, pp)));
  const high = phrase("s(high)", 1, phrase("vp", 6, phrase("vp", 4, word(0), np), pp));
  assert.deepEqual(changed(low, high), ["vp", "np"]);
  assert.deepEqual(changed(low, low), []);
});

test("readings of one shape differ in their attributes", () => {
  const reading = (number: string) => phrase("s", 1, phrase(`np(${number})`, 2, word(0)));
  assert.deepEqual(changed(reading("pl"), reading("sg")), ["np(pl)"]);
});

test("the history has each sentence once, and gives back what was being typed", () => {
  const history = new History(["b", "a"]);
  history.add("a");
  assert.deepEqual(history.sentences, ["a", "b"]);
  assert.equal(history.step(1, "a"), "b");
  let text = "half typed";
  const seen = ([1, 1, 1, -1, -1, -1] as const).map((by) => (text = history.step(by, text)));
  assert.deepEqual(seen, ["a", "b", "b", "a", "half typed", "half typed"]);
});
