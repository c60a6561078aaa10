/** A parse tree as a flat list, which can be sent and walked however deep the tree is. */

import type { Forms, TreeNode } from "./protocol";

export interface FlatNode extends Omit<TreeNode, "children"> {
  children: number[];
}

export interface Reading {
  /** Parents first, as the SVG's `data-node` counts them. */
  nodes: FlatNode[];
  forms: Forms;
}

/** A node without a rule of its own, such as a word or a gap, gets the rule that mentions it. */
export function flatten(tree: TreeNode): FlatNode[] {
  const nodes: FlatNode[] = [];
  const pending: [TreeNode, FlatNode?][] = [[tree]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [node, parent] = next;
    const flat = { ...node, rule: node.rule ?? parent?.rule, children: [] };
    parent?.children.push(nodes.length);
    nodes.push(flat);
    for (const child of node.children?.toReversed() ?? []) {
      pending.push([child, flat]);
    }
  }
  return nodes;
}

/** The phrases that `other` does not have, or builds in another way. */
export function differences(nodes: FlatNode[], other: FlatNode[]): Set<number> {
  // An attribute may hold a whole tree and differ all the way up, so labels count only if nothing else does.
  for (const name of ["category", "label"] as const) {
    const key = (node: FlatNode, all: FlatNode[]) => {
      const children = node.children.map((index) => [all[index]?.category, all[index]?.span]);
      return JSON.stringify([node[name], node.span, node.gap || node.rule, children]);
    };
    const known = new Set(other.map((node) => key(node, other)));
    const found = nodes.flatMap((node, index) =>
      node.word === undefined && !known.has(key(node, nodes)) ? [index] : [],
    );
    if (found.length > 0) {
      return new Set(found);
    }
  }
  return new Set();
}
