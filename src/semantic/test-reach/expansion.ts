/** The expansion of macros that test reach is worked out on. */
import { callsFact } from "../calls/fact.js";
import type { Codebase } from "../codebase.js";
import { exampleWordsFact } from "../doctests/fact.js";
import { expandMacros, type Expansion, type ExpansionRequest } from "../macros/expansion.js";
import { definitionsOf } from "../names/definitions.js";
import { typeUsesFact } from "./fact.js";

/** Only uses among items are expanded. One in a body reaches all that its macro calls, which is bound enough. */
const REQUEST: ExpansionRequest = {
  facts: [callsFact, typeUsesFact, exampleWordsFact],
  matters: (codebase, file, { start }) => codebase.shared(definitionsOf).at(file, start)?.symbol.kind === "macro-call",
};

/** Use through `codebase.shared(reachExpansionOf)`. */
export function reachExpansionOf(codebase: Codebase): Expansion {
  return expandMacros(codebase, REQUEST);
}
