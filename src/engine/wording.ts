/** Ranges and phrases that the findings about impls share. */
import type { Definition } from "../semantic/names/definitions.js";
import type { Impl } from "../semantic/names/impls.js";
import type { Step } from "./finding.js";

const MAX_LISTED = 4;

/** The definition's name, or an impl's keyword. */
export function nameOf({ file, symbol }: Definition): Omit<Step, "message"> {
  const written = symbol.kind === "impl" ? "impl" : symbol.name;
  const rawPrefix = file.text.startsWith("r#", symbol.nameStart) ? "r#".length : 0;
  return { path: file.path, start: symbol.nameStart, end: symbol.nameStart + rawPrefix + written.length };
}

/** As the impl spells it, without its path. */
export function traitNameOf({ definition }: Impl): string {
  return definition.symbol.target?.path.at(-1) ?? "";
}

/** As one piece of code, so that messages have one shape however many there are. */
export function listed(names: readonly string[], separator = ", "): string {
  return `\`${[...names.slice(0, MAX_LISTED), ...(names.length > MAX_LISTED ? ["…"] : [])].join(separator)}\``;
}
