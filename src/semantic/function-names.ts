import { containerOf } from "./calls/members.js";
import type { Definition } from "./names/definitions.js";

/** `Stack::push`, or just `push` for a free function. */
export function shortNameOf(definition: Definition): string {
  const owner = containerOf(definition)?.symbol.name;
  return owner ? `${owner}::${definition.symbol.name}` : definition.symbol.name;
}

/** An exec function with a body that stands in a module, impl or trait, and not in other code or a macro. */
export function isWrittenFunction(definition: Definition): boolean {
  const { kind, mode, hasBody, inMacro } = definition.symbol;
  for (let around = definition.parent; around; around = around.parent) {
    if (around.symbol.kind === "fn" || around.symbol.kind === "const") return false;
  }
  return kind === "fn" && mode === "exec" && hasBody && !inMacro;
}
