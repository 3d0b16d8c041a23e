/** Controls that write a key of the address and always show its value, and the filters that are made of them. */
import { folderOf } from "../model.js";
import { address, type Changes } from "./address.js";
import { button, element } from "./dom.js";

/** Labels by value. The value `""` is the default. */
export type Options = Readonly<Record<string, string>>;

export interface Filter<Row> {
  /** The values that turn it off, for each key that it reads. */
  readonly off: Changes;
  readonly control: HTMLElement;
  /** None while it is off. */
  readonly current: () => { readonly description: string; readonly keeps: (row: Row) => boolean } | undefined;
}

export function searchBox(key: string, label: string): HTMLElement {
  const input = element("input", {
    type: "search",
    placeholder: label,
    "aria-label": label,
    spellcheck: "false",
    autocapitalize: "off",
    // A browser would otherwise restore an old value without applying it.
    autocomplete: "off",
  });
  input.addEventListener("input", () => {
    address.set({ [key]: input.value }, key);
  });
  address.watch([key], () => {
    if (input.value !== address.get(key)) input.value = address.get(key);
  });
  return input;
}

export function choice(key: string, label: string, options: Options): HTMLElement {
  const entries = Object.entries(options).map(([value, text]) => element("option", { value }, text));
  const select = element("select", { "aria-label": label, autocomplete: "off" }, ...entries);
  select.addEventListener("change", () => {
    address.set({ [key]: select.value });
  });
  address.watch([key], () => {
    select.value = address.oneOf(key, options);
  });
  return select;
}

/** Buttons of which one is pressed. Their labels may depend on the keys `labelKeys`. */
export function switcher(key: string, label: string, options: () => Options, labelKeys: string[] = []): HTMLElement {
  const buttons = Object.keys(options()).map((value) => ({
    value,
    made: button("", () => {
      address.set({ [key]: value });
    }),
  }));
  address.watch([key, ...labelKeys], () => {
    const labels = options();
    for (const { value, made } of buttons) {
      made.textContent = labels[value] ?? "";
      made.ariaPressed = String(value === address.oneOf(key, labels));
    }
  });
  return element("div", { class: "switcher", role: "group", "aria-label": label }, ...buttons.map(({ made }) => made));
}

/** Shows the value of a key that is set from elsewhere on the page, and removes it when pressed. */
export function chip(key: string, describe: (value: string) => string): HTMLElement {
  const remove = (): void => {
    made.closest("section")?.focus({ preventScroll: true });
    address.set({ [key]: "" });
  };
  const made = button("", remove, { class: "chip" });
  address.watch([key], () => {
    made.hidden = address.get(key) === "";
    made.textContent = made.hidden ? "" : describe(address.get(key));
    made.ariaLabel = `Remove the filter: ${made.textContent}`;
  });
  return made;
}

export function optionsOf(everything: string, values: Iterable<string>): Options {
  return { "": everything, ...Object.fromEntries(Array.from(values, (value) => [value, value])) };
}

/** `off` is the option that keeps every row. */
export function choiceFilter<Row>(
  key: string,
  label: string,
  options: Options,
  keeps: (row: Row, value: string) => boolean,
  off = "",
): Filter<Row> {
  return {
    off: { [key]: off },
    control: choice(key, label, options),
    current() {
      const value = address.oneOf(key, options);
      return value === off ? undefined : { description: options[value] ?? "", keeps: (row) => keeps(row, value) };
    },
  };
}

/** Keeps the rows of the files directly in the chosen folder, which are those that the folder's row counts. */
export function folderFilter<Row extends { readonly path: string }>(): Filter<Row> {
  const describe = (folder: string): string => `Directly in ${folder}/`;
  return {
    off: { folder: "" },
    control: chip("folder", describe),
    current() {
      const folder = address.get("folder");
      return folder === ""
        ? undefined
        : { description: describe(folder), keeps: (row) => folderOf(row.path) === folder };
    },
  };
}
