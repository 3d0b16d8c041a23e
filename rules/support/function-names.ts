import { containerOf } from "../../src/analysis/calls/members.js";
import type { Definition } from "../../src/analysis/names/definitions.js";
import type { Range } from "../../src/syntax/tokens.js";

/** `Stack::push`, or just `push` for a free function. */
export function shortNameOf(definition: Definition): string {
  const owner = containerOf(definition)?.symbol.name;
  return owner ? `${owner}::${definition.symbol.name}` : definition.symbol.name;
}

export function placeOfName({ file, symbol: { name, nameStart } }: Definition): Range & { path: string } {
  const length = name.length + (file.text.startsWith("r#", nameStart) ? 2 : 0);
  return { path: file.path, start: nameStart, end: nameStart + length };
}

/** An exec function with a body that stands in a module, impl or trait, and not in other code or a macro. */
export function isWrittenFunction(definition: Definition): boolean {
  const { kind, mode, hasBody, inMacro } = definition.symbol;
  for (let around = definition.parent; around; around = around.parent) {
    if (around.symbol.kind === "fn" || around.symbol.kind === "const") return false;
  }
  return kind === "fn" && mode === "exec" && hasBody && !inMacro;
}
