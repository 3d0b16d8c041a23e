/** Builds elements. Strings become text nodes, never markup. */
import { address } from "./address.js";

export type Child = Node | string | false | undefined;

export function element<Name extends keyof HTMLElementTagNameMap>(
  name: Name,
  attributes: Record<string, string> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Name] {
  const made = document.createElement(name);
  for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, value);
  fill(made, ...children);
  return made;
}

export function fill(parent: HTMLElement, ...children: Child[]): void {
  parent.replaceChildren(...children.filter((child) => child !== false && child !== undefined));
}

export function button(label: Child, onClick: () => void, attributes: Record<string, string> = {}): HTMLButtonElement {
  const made = element("button", { type: "button", ...attributes }, label);
  made.addEventListener("click", onClick);
  return made;
}

/** Content that does something when it is chosen. On paper it is only content. */
export function link(label: Child, onClick: () => void, attributes: Record<string, string> = {}): HTMLElement {
  const all = { class: "link", ...attributes };
  return address.isPrinting ? element("span", all, label) : button(label, onClick, all);
}

/** Takes the reader, and the keyboard's focus, to a section. */
export function goTo(id: string): void {
  const target = document.getElementById(id);
  target?.focus({ preventScroll: true });
  const top = target?.getBoundingClientRect().top ?? 0;
  if (top < 0 || top > innerHeight / 2) target?.scrollIntoView();
}

export function section(id: string, heading: string, ...children: Child[]): HTMLElement {
  const title = element("h2", { id: `${id}-title` }, heading);
  return element("section", { id, tabindex: "-1", "aria-labelledby": title.id }, title, ...children);
}

export function note(...children: Child[]): HTMLElement {
  return element("span", { class: "note" }, ...children);
}

export function remark(...children: Child[]): HTMLElement {
  return element("p", { class: "note" }, ...children);
}

/** A name or path that wraps between its words, where it must wrap. */
export function breakable(text: string): Node {
  const pieces = document.createDocumentFragment();
  text.split(/(?<=\/|::|[^_]_)/).forEach((piece, index) => {
    pieces.append(...(index > 0 ? [element("wbr")] : []), piece);
  });
  return pieces;
}

export function code(name: string): HTMLElement {
  return element("code", {}, breakable(name));
}

/** Messages quote code in backticks. */
export function prose(message: string): Child[] {
  return message.split(/`([^`]+)`/).map((piece, index) => (index % 2 === 1 ? code(piece) : piece));
}

/** Stands in for a card's or list's content, and says why there is none. */
export function empty(why: string): HTMLElement {
  return element("p", { class: "empty" }, why);
}

/** Says how to use a control, so it is left off paper. */
export function hint(text: string): HTMLElement {
  return element("p", { class: "note unprinted" }, text);
}

export function place({ path, line }: { path: string; line?: number }): HTMLElement {
  return element("span", { class: "place" }, breakable(line === undefined ? path : `${path}:${line}`));
}

/** A word with the colour of its class before it. */
export function tag(tone: string, label = tone): HTMLElement {
  return element("span", { class: "tag", "data-tone": tone }, label);
}

const NUMERALS = new Intl.NumberFormat("en");

export function numeral(count: number): string {
  return NUMERALS.format(count);
}

export function counted(count: number, noun: string): string {
  return `${numeral(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** Parts side by side, on a scale whose full width is `whole`. */
export function bar(parts: readonly (readonly [tone: string, count: number])[], whole: number): HTMLElement {
  const described = parts.map(([tone, count]) => `${numeral(count)} ${tone}`).join(", ");
  const segments = parts.flatMap(([tone, count]) => {
    const segment = element("span", { "data-tone": tone });
    segment.style.width = `${(100 * count) / whole}%`;
    return count === 0 ? [] : segment;
  });
  return element("div", { class: "bar", role: "img", "aria-label": described }, ...segments);
}
