/** The page's state, kept in the fragment of its address. Controls write it, and everything is drawn from it. */

/** An empty value removes its key. */
export type Changes = Readonly<Record<string, string>>;

interface Watcher {
  readonly keys: readonly string[];
  readonly draw: () => void;
  /** The state that it last drew. */
  drawn: string;
}

class Address {
  /** Paper gets every row and no control, whatever the state is. */
  isPrinting = matchMedia("print").matches;
  private values = new URLSearchParams(location.hash.slice(1));
  private readonly watchers: Watcher[] = [];
  private readonly dependencies = new Map<string, readonly string[]>();
  /** The key of the search box that made the latest entry in the browser's history. */
  private typedKey: string | undefined;

  constructor() {
    addEventListener("popstate", () => {
      this.values = new URLSearchParams(location.hash.slice(1));
      this.typedKey = undefined;
      this.notify();
    });
    const paper = matchMedia("print");
    let isInDialog = false;
    let placeOnScreen = 0;
    const follow = ({ type }: Event): void => {
      if (type !== "change") isInDialog = type === "beforeprint";
      if (this.isPrinting === (isInDialog || paper.matches)) return;
      this.isPrinting = !this.isPrinting;
      if (this.isPrinting) placeOnScreen = scrollY;
      this.notify();
      if (!this.isPrinting) scrollTo(0, placeOnScreen);
    };
    addEventListener("beforeprint", follow);
    addEventListener("afterprint", follow);
    paper.addEventListener("change", follow);
  }

  get(key: string): string {
    return this.values.get(key) ?? "";
  }

  /** An address can be edited, or come from another report, so a value that is not among the options counts as none. */
  oneOf(key: string, options: object): string {
    return Object.hasOwn(options, this.get(key)) ? this.get(key) : "";
  }

  /** A run of changes with the same `typedKey` is one step for Back. */
  set(changes: Changes, typedKey?: string): void {
    const changed = Object.keys(changes).filter((key) => changes[key] !== this.get(key));
    if (changed.length === 0) return;
    for (const [key, causes] of this.dependencies)
      if (causes.some((cause) => changed.includes(cause))) this.values.delete(key);
    for (const [key, value] of Object.entries(changes)) {
      if (value === "") this.values.delete(key);
      else this.values.set(key, value);
    }
    const continuesTyping = typedKey !== undefined && typedKey === this.typedKey;
    this.typedKey = typedKey;
    const fragment = this.values.toString().replace(/%3A|%2F/g, decodeURIComponent);
    try {
      history[continuesTyping ? "replaceState" : "pushState"](null, "", `#${fragment}`);
    } finally {
      // A browser may refuse to change the address, and the control must work even so.
      this.notify();
    }
  }

  /** Removes `key` whenever a control changes one of the `causes`. */
  resetWith(key: string, causes: readonly string[]): void {
    this.dependencies.set(key, causes);
  }

  /** Draws now, whenever one of the keys changes, and before and after printing. */
  watch(keys: readonly string[], draw: () => void): void {
    this.watchers.push({ keys, draw, drawn: this.stateOf(keys) });
    draw();
  }

  private stateOf(keys: readonly string[]): string {
    return JSON.stringify([this.isPrinting, ...keys.map((key) => this.get(key))]);
  }

  private notify(): void {
    for (const watcher of this.watchers) {
      const state = this.stateOf(watcher.keys);
      if (state === watcher.drawn) continue;
      watcher.drawn = state;
      watcher.draw();
    }
  }
}

export const address = new Address();
