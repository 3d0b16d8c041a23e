import { TomlError, parse } from "smol-toml";
import { UsageError, causeOf } from "../analysis/problem.js";
import { readText } from "./decode.js";

export type Table = Readonly<Record<string, unknown>>;
export type KeyPath = readonly (string | number)[];

export interface TomlFile {
  readonly path: string;
  readonly text: string;
  readonly table: Table;
}

export function readToml(path: string): TomlFile {
  try {
    const { text } = readText(path);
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

/** The parser keeps no positions, so this finds the first line at which a prefix of the file holds the key. */
export function lineOfKey(text: string, keys: KeyPath): number | undefined {
  if (keys.length === 0) return undefined;
  const lines = text.split("\n");
  for (let count = 1; count <= lines.length; count++) {
    const prefix = lines.slice(0, count).join("\n");
    // A prefix may stop inside an array that spans lines.
    if (["\n", "\n]"].some((ending) => holdsKey(prefix + ending, keys))) return count;
  }
  return lineOfKey(text, keys.slice(0, -1));
}

function holdsKey(text: string, keys: KeyPath): boolean {
  try {
    return valueAt(parse(text), keys) !== undefined;
  } catch {
    return false;
  }
}
