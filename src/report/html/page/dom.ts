/** Builds elements. Strings become text nodes, never markup. */

export type Child = Node | string | false | undefined;

export function element<Name extends keyof HTMLElementTagNameMap>(
  name: Name,
  attributes: Record<string, string> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Name] {
  const made = document.createElement(name);
  for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, value);
  made.append(...children.filter((child) => child !== false && child !== undefined));
  return made;
}

export function button(label: Child, onClick: () => void, attributes: Record<string, string> = {}): HTMLButtonElement {
  const made = element("button", { type: "button", ...attributes }, label);
  made.addEventListener("click", onClick);
  return made;
}

export function searchBox(label: string, onInput: () => void): HTMLInputElement {
  const input = element("input", { type: "search", placeholder: label, "aria-label": label, spellcheck: "false" });
  input.addEventListener("input", onInput);
  return input;
}

/** Whether a text holds every word of what was typed. */
export function matcher({ value }: HTMLInputElement): (text: string) => boolean {
  const words = value.toLowerCase().split(/\s+/);
  return (text) => {
    const lower = text.toLowerCase();
    return words.every((word) => lower.includes(word));
  };
}

export function choice(label: string, options: Record<string, string>, onChange: () => void): HTMLSelectElement {
  const entries = Object.entries(options).map(([value, text]) => element("option", { value }, text));
  const select = element("select", { "aria-label": label }, ...entries);
  select.addEventListener("change", onChange);
  return select;
}

export function section(id: string, heading: string, ...children: Child[]): HTMLElement {
  const title = element("h2", { id: `${id}-title` }, heading);
  return element("section", { id, "aria-labelledby": title.id }, title, ...children);
}

export function note(...children: Child[]): HTMLElement {
  return element("span", { class: "note" }, ...children);
}

export function place({ path, line }: { path: string; line?: number }): HTMLElement {
  return element("span", { class: "place" }, line === undefined ? path : `${path}:${line}`);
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
  return element("div", { class: "bar", role: "img", "aria-label": described, title: described }, ...segments);
}
