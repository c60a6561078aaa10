/** Makes the server's picture of a tree answer to the mouse and the keyboard. */

import type { Span } from "../../common/protocol";
import type { FlatNode, Reading } from "../../common/readings";
import { onKeys } from "../dom";
import { reveal } from "../host";

export class TreePicture {
  readonly element: SVGSVGElement;
  private readonly nodes: FlatNode[];
  /** The drawn nodes, parents first. A gap operator may have several, or none. */
  private readonly labels: SVGGElement[];
  private current: SVGGElement | undefined;

  constructor(
    reading: Reading,
    changed: Set<number>,
    private readonly onPoint: (span?: Span) => void,
  ) {
    const parsed = new DOMParser().parseFromString(reading.forms.svg, "image/svg+xml");
    this.element = document.adoptNode(parsed.querySelector("svg")!);
    this.element.classList.add("tree");
    this.element.setAttribute("role", "group");
    this.element.setAttribute("aria-label", "Tree. Arrow keys move, Enter goes to the rule.");
    this.nodes = reading.nodes;
    this.labels = [...this.element.querySelectorAll<SVGGElement>(".node:not(.empty, .trace)")];
    for (const part of this.element.querySelectorAll<SVGElement>(".branch, .category, .source")) {
      part.classList.toggle("changed", changed.has(indexOf(part)));
    }
    this.labels.forEach((label) => this.wire(label));
    this.makeCurrent(this.labels[0]);
    onKeys(this.element, {
      Enter: () => reveal(this.nodeOf(this.current)?.rule),
      ArrowUp: () => this.vertical(-1)?.focus(),
      ArrowDown: () => this.vertical(1)?.focus(),
      ArrowLeft: () => this.sideways(-1)?.focus(),
      ArrowRight: () => this.sideways(1)?.focus(),
    });
  }

  get root(): SVGGElement | undefined {
    return this.labels[0];
  }

  private wire(label: SVGGElement): void {
    const node = this.nodeOf(label);
    label.setAttribute("role", "link");
    label.setAttribute("aria-label", node?.label ?? label.textContent);
    label.setAttribute("tabindex", "-1");
    label.addEventListener("click", () => reveal(node?.rule));
    label.addEventListener("mouseenter", () => this.point(node?.span));
    label.addEventListener("mouseleave", () => this.point());
    label.addEventListener("blur", () => {
      if (!this.element.querySelector(".node:hover")) {
        this.point();
      }
    });
    label.addEventListener("focus", () => {
      this.makeCurrent(label);
      this.point(node?.span);
    });
  }

  /** The whole tree is one stop for the Tab key. */
  private makeCurrent(label: SVGGElement | undefined): void {
    this.current?.setAttribute("tabindex", "-1");
    this.current = label;
    label?.setAttribute("tabindex", "0");
  }

  private point(span?: Span): void {
    const [start, end] = span ?? [0, 0];
    for (const word of this.labels.filter((label) => label.classList.contains("word"))) {
      const place = this.nodeOf(word)?.span[0] ?? -1;
      word.classList.toggle("marked", start <= place && place < end);
    }
    this.onPoint(span);
  }

  private nodeOf(label: SVGGElement | undefined): FlatNode | undefined {
    return label && this.nodes[indexOf(label)];
  }

  /** Parents come first, so going up finds the parent, and going down the first child. */
  private vertical(direction: 1 | -1): SVGGElement | undefined {
    const place = this.labels.findIndex((label) => label === this.current);
    const top = topOf(this.current);
    return direction === -1
      ? this.labels.slice(0, place).findLast((label) => topOf(label) < top)
      : this.labels.slice(place + 1, place + 2).find((label) => topOf(label) > top);
  }

  private sideways(direction: 1 | -1): SVGGElement | undefined {
    const level = this.labels.filter((label) => topOf(label) === topOf(this.current));
    return level[level.findIndex((label) => label === this.current) + direction];
  }
}

function topOf(label: SVGGElement | undefined): number {
  return label?.querySelector("rect")?.y.baseVal.value ?? 0;
}

function indexOf(part: SVGElement): number {
  return Number(part.dataset.node);
}
