import { TomlError, parse } from "smol-toml";
import { UsageError, causeOf } from "../common/problem.js";
import { countLeading } from "../syntax/sorted.js";
import type { FileSystem } from "./files/file-system.js";

export type Table = Readonly<Record<string, unknown>>;
export type KeyPath = readonly (string | number)[];

export interface TomlFile {
  readonly path: string;
  readonly text: string;
  readonly table: Table;
}

export function readToml(files: FileSystem, path: string): TomlFile {
  try {
    const { text } = files.read(path);
    return { path, text, table: parse(text) };
  } catch (error) {
    if (!(error instanceof TomlError)) throw new UsageError(`cannot be read: ${causeOf(error)}`, path);
    const cause = error.message
      .split("\n", 1)
      .join("")
      .replace(/^Invalid TOML document: /, "");
    throw new UsageError(`is not valid TOML: ${cause}`, path, error.line);
  }
}

export function isTable(value: unknown): value is Table {
  return typeof value === "object" && value !== null;
}

export function valueAt(root: unknown, keys: KeyPath): unknown {
  let value = root;
  for (const key of keys) value = isTable(value) && Object.hasOwn(value, key) ? value[key] : undefined;
  return value;
}

/** The parser keeps no positions, so this bisects for the first line at which a prefix of the file holds the key. */
export function lineOfKey(text: string, keys: KeyPath): number | undefined {
  if (keys.length === 0) return undefined;
  const lines = text.split("\n");
  const lacksKey = (count: number): boolean => {
    // A prefix that stops inside a string or an inline table is no TOML, and says what the next one does.
    for (let end = count; end <= lines.length; end++) {
      const table = parsePrefix(lines.slice(0, end).join("\n"));
      if (table) return valueAt(table, keys) === undefined;
    }
    return true;
  };
  const counts = lines.map((_, index) => index + 1);
  return counts[countLeading(counts, lacksKey)] ?? lineOfKey(text, keys.slice(0, -1));
}

function parsePrefix(prefix: string): Table | undefined {
  // A prefix may stop inside an array that spans lines.
  for (const ending of ["\n", "\n]"]) {
    try {
      return parse(prefix + ending);
    } catch {
      continue;
    }
  }
  return undefined;
}

export function textsAt(root: unknown, keys: KeyPath): string[] {
  return [valueAt(root, keys)].flat().filter((value) => typeof value === "string");
}
