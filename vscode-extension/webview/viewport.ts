/** Shows one SVG picture, which can be zoomed and dragged. */

import { button, html, onKeys } from "./dom";

const STEP = 1.25;
const SMALLEST = 0.02;
const LARGEST = 4;
/** Unless asked to, a picture is not shrunk past legibility: it scrolls instead. */
const LEGIBLE = 0.75;
const COMFORTABLE = 1.5;

export class Viewport {
  readonly element = html("div", { class: "viewport" });
  readonly controls = html(
    "span",
    { class: "group" },
    button("−", "Zoom out (-)", () => this.zoom(1 / STEP)),
    button("Fit", "Show the whole picture (0)", () => this.fit()),
    button("+", "Zoom in (+)", () => this.zoom(STEP)),
  );
  private picture?: SVGSVGElement;
  private scale = 1;
  private choice: number | "whole" | "legible" = "legible";

  constructor() {
    const { element } = this;
    const zoomIn = () => this.zoom(STEP);
    onKeys(element, {
      "+": zoomIn,
      "=": zoomIn,
      "-": () => this.zoom(1 / STEP),
      "0": () => this.fit(),
    });
    element.addEventListener("wheel", (event) => {
      if (event.ctrlKey || event.metaKey) {
        event.preventDefault();
        this.zoom(Math.exp(-event.deltaY / 400), event);
      }
    });
    scrollByDragging(element);
    new ResizeObserver(() => this.resize()).observe(element, { box: "border-box" });
  }

  /** The zoom and the scroll position stay as they are. */
  show(picture: SVGSVGElement | undefined): void {
    const { scrollLeft, scrollTop } = this.element;
    this.picture = picture;
    this.element.replaceChildren(picture ?? "");
    this.resize();
    this.element.scrollTo(scrollLeft, scrollTop);
  }

  /** Forgets the user's zoom, and scrolls to a part of the picture. */
  reset(part: Element | null | undefined): void {
    this.choice = "legible";
    this.resize();
    part?.scrollIntoView({ block: "center", inline: "center" });
  }

  private fit(): void {
    this.choice = "whole";
    this.resize();
  }

  /** What is under the pointer, or else in the middle, stays in place. */
  private zoom(factor: number, pointer?: MouseEvent): void {
    if (!this.picture) {
      return;
    }
    const frame = this.element.getBoundingClientRect();
    const x = pointer?.clientX ?? frame.x + frame.width / 2;
    const y = pointer?.clientY ?? frame.y + frame.height / 2;
    const before = this.picture.getBoundingClientRect();
    this.choice = clamp(this.scale * factor, SMALLEST, LARGEST);
    this.resize();
    const after = this.picture.getBoundingClientRect();
    const growth = after.width / before.width;
    this.element.scrollBy(
      after.x + (x - before.x) * growth - x,
      after.y + (y - before.y) * growth - y,
    );
  }

  private resize(): void {
    if (!this.picture) {
      return;
    }
    const { width, height } = this.picture.viewBox.baseVal;
    const { offsetWidth, offsetHeight } = this.element;
    const whole = Math.min((offsetWidth - 2) / width, (offsetHeight - 2) / height);
    const least = this.choice === "legible" ? LEGIBLE : 0;
    this.scale = typeof this.choice === "number" ? this.choice : clamp(whole, least, COMFORTABLE);
    this.picture.setAttribute("width", String(width * this.scale));
    this.picture.setAttribute("height", String(height * this.scale));
  }
}

function scrollByDragging(element: HTMLElement): void {
  let travelled = 0;
  element.addEventListener("pointerdown", () => (travelled = 0));
  element.addEventListener("pointermove", (event) => {
    if (event.buttons === 1 && event.pointerType === "mouse") {
      travelled += Math.hypot(event.movementX, event.movementY);
      element.scrollBy(-event.movementX, -event.movementY);
    }
  });
  // A node moves with the pointer, so a drag that starts on one would end as a click on it.
  element.addEventListener(
    "click",
    (event) => event.detail > 0 && travelled > 5 && event.stopPropagation(),
    true,
  );
}

function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(value, most));
}
