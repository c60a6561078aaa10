/** The Show Link Graph panel. */

import type { ToLinkPanel } from "../../common/messages";
import { html, setOptions, shortName } from "../dom";
import { listen } from "../host";
import { Viewport } from "../viewport";
import { Links } from "./neighbourhood";
import { drawLinks } from "./picture";

let links = new Links([]);
let centre = "";
const expanded = new Set<number>();

const search = html("input", { id: "category", list: "categories", spellcheck: "false" });
const categories = html("datalist", { id: "categories" });
const message = html("p", { id: "summary", role: "status" }, "Finding links…");
const viewport = new Viewport();
const legend = html(
  "span",
  {},
  "a → b: a can begin b",
  html("span", { class: "legend cycle" }, "on a cycle"),
);
const main = html(
  "main",
  {},
  message,
  viewport.element,
  html("footer", { class: "row" }, legend, viewport.controls),
);
document.body.append(html("header", {}, html("label", {}, "Category", search, categories)), main);

search.addEventListener("change", () => {
  const typed = search.value.trim();
  const names = [...links.entries.keys()];
  const found =
    names.find((name) => name === typed) ?? names.find((name) => name.startsWith(`${typed}/`));
  if (found) {
    recentre(found);
  } else {
    fail(`The grammar has no category ${typed}.`);
  }
});

function fail(text: string): void {
  main.className = "error";
  message.textContent = text;
}

function draw(): void {
  const hadFocus = document.hasFocus() && viewport.element.contains(document.activeElement);
  const expand = (distance: number) => {
    expanded.add(distance);
    draw();
    centreNode()?.scrollIntoView({ block: "center" });
  };
  main.className = "has-tree";
  message.textContent = "";
  viewport.show(drawLinks(links, links.around(centre, expanded), centre, { recentre, expand }));
  if (hadFocus) {
    centreNode()?.focus({ preventScroll: true });
  }
}

function centreNode(): SVGElement | null {
  return viewport.element.querySelector(".centre .name");
}

function recentre(category: string): void {
  centre = category;
  search.value = shortName(category);
  expanded.clear();
  draw();
  viewport.reset(centreNode());
}

listen<ToLinkPanel>((arrived) => {
  if (arrived.type === "error") {
    return fail(arrived.message);
  }
  links = new Links(arrived.graph.links);
  setOptions(categories, [...links.entries.keys()].map(shortName));
  if (arrived.recentre || !links.entries.has(centre)) {
    recentre(arrived.graph.category);
  } else {
    draw();
  }
});
