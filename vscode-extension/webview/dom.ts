/** Builds elements. Strings always become text, never markup. */

type Attributes = Record<string, string | number>;
type Child = Node | string;

function filled<E extends Element>(element: E, attributes: Attributes, children: Child[]): E {
  for (const [name, value] of Object.entries(attributes)) {
    element.setAttribute(name, String(value));
  }
  element.append(...children);
  return element;
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
) {
  return filled(document.createElement(tag), attributes, children);
}

export function svg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** `description` is its tooltip, and its name for a screen reader. */
export function button(text: string, description: string, onClick: () => void): HTMLButtonElement {
  const element = html(
    "button",
    { type: "button", title: description, "aria-label": description },
    text,
  );
  element.addEventListener("click", onClick);
  return element;
}

export function setOptions(list: Element, values: string[]): void {
  list.replaceChildren();
  for (const value of values) {
    list.append(html("option", { value }, value));
  }
}

/** Runs the action for a key that is pressed without Ctrl, Alt or Cmd. */
export function onKeys(element: GlobalEventHandlers, actions: Record<string, () => unknown>): void {
  element.addEventListener("keydown", (event) => {
    const action = actions[event.key];
    if (action && !event.ctrlKey && !event.altKey && !event.metaKey && !event.isComposing) {
      event.preventDefault();
      action();
    }
  });
}

/** The server writes every category with its arity, but people leave out a `/0`. */
export function shortName(category: string): string {
  return category.replace(/\/0$/, "");
}
