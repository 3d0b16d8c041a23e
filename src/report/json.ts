import { sortProblems, type Problem } from "../common/problem.js";

/** JSON escapes C0 controls by itself; these could still act on a terminal. */
const TERMINAL_CONTROLS = /[\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g;

const ENTRIES_PER_PIECE = 400;

function stringified(value: unknown, indent?: number): string {
  const text = JSON.stringify(value, undefined, indent);
  return text.replace(TERMINAL_CONTROLS, (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

export function jsonText(value: unknown, indent?: number): string {
  return `${stringified(value, indent)}\n`;
}

/** Every JSON document has a version and the run's problems. */
function documentOf(body: object, problems: readonly Problem[]): Record<string, unknown> {
  const listed = sortProblems(problems).map(({ path, line, severity, message }) => ({ path, line, severity, message }));
  return { version: 1, ...body, problems: listed };
}

export function jsonDocument(body: object, problems: readonly Problem[]): string {
  return jsonText(documentOf(body, problems));
}

/** A long array, whose entries are made only as they are written. */
export class JsonList<Item> {
  private constructor(
    private readonly items: readonly Item[],
    private readonly write: (items: Item[]) => string,
  ) {}

  static of<Item>(items: readonly Item[], describe: (item: Item) => unknown): JsonList<Item> {
    return new JsonList(items, (some) => stringified(some.map(describe)).slice(1, -1));
  }

  /** For entries that write their own JSON, with the escapes that any user's text in it needs. */
  static ofWritten<Item>(items: readonly Item[], write: (item: Item) => string): JsonList<Item> {
    return new JsonList(items, (some) => some.map(write).join());
  }

  *pieces(): Generator<string> {
    for (let first = 0; first < this.items.length; first += ENTRIES_PER_PIECE) {
      const entries = this.write(this.items.slice(first, first + ENTRIES_PER_PIECE));
      yield first === 0 ? entries : `,${entries}`;
    }
  }
}

/** The same text as `jsonDocument`, in pieces, so that a large document is never held whole. */
export function* jsonPieces(body: Record<string, unknown>, problems: readonly Problem[]): Generator<string> {
  let separator = "{";
  for (const [key, value] of Object.entries<unknown>(documentOf(body, problems))) {
    if (value === undefined) continue;
    yield `${separator}${stringified(key)}:`;
    separator = ",";
    if (value instanceof JsonList) {
      yield "[";
      yield* value.pieces();
      yield "]";
    } else {
      yield stringified(value);
    }
  }
  yield "}\n";
}
