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
export class JsonList<Entry> {
  /** Only its type is used. */
  declare readonly entries: Entry[];

  private constructor(
    private readonly length: number,
    private readonly write: (first: number, end: number) => string,
  ) {}

  static of<Item, Entry>(items: readonly Item[], describe: (item: Item) => Entry): JsonList<Entry> {
    return new JsonList(items.length, (first, end) => stringified(items.slice(first, end).map(describe)).slice(1, -1));
  }

  /** For entries that write their own JSON, with the escapes that any user's text in it needs. */
  static ofWritten<Item, Entry>(items: readonly Item[], write: (item: Item) => string): JsonList<Entry> {
    return new JsonList(items.length, (first, end) => items.slice(first, end).map(write).join());
  }

  *pieces(): Generator<string> {
    for (let first = 0; first < this.length; first += ENTRIES_PER_PIECE) {
      const entries = this.write(first, first + ENTRIES_PER_PIECE);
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

/** What a reader of the JSON gets. A key whose value is `undefined` is left out. */
export type JsonDocument<Body> = {
  [Key in keyof Body]: Body[Key] extends JsonList<infer Entry> ? Entry[] : Body[Key];
} & { version: 1; problems: Problem[] };

/** The document as data, which shares nothing with the report that it came from. */
export function parsedDocument<Body extends Record<string, unknown>>(
  body: Body,
  problems: readonly Problem[],
): JsonDocument<Body> {
  return JSON.parse([...jsonPieces(body, problems)].join("")) as JsonDocument<Body>;
}
