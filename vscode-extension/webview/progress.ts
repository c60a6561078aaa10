import { button, html, onKeys } from "./dom";

/** Hidden at first. Its button and the Escape key cancel. */
export function progressBox(activity: string, cancel: () => void): HTMLElement {
  onKeys(document, { Escape: cancel });
  return html(
    "div",
    { id: "progress", class: "row", hidden: "" },
    html("progress", { "aria-label": activity }),
    button("Cancel", "Cancel (Escape)", cancel),
  );
}
