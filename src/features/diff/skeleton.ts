/** A quick test for the commonest change, in which only proofs and exec code differ. */
import type { CodebaseFile } from "../../semantic/codebase.js";
import type { Definition } from "../../semantic/names/definitions.js";
import { itemOf, sourceOf } from "../../semantic/sources.js";
import type { Side } from "./side.js";

/** The text of a file's items, without lemmas and the bodies of exec functions, on which no other statement depends. */
export function skeletonOf(side: Side, file: CodebaseFile): string {
  const { tokens, outline } = sourceOf(file);
  const partOf = (definition: Definition): string[] => {
    const { kind, mode, start, end, cfg = [] } = definition.symbol;
    if (kind === "fn" && mode === "proof" && !isOfTrait(definition)) return [];
    const body = itemOf(definition)?.body ?? -1;
    const isHeaderOnly = kind === "fn" ? mode !== "spec" : kind === "mod" || kind === "impl" || kind === "trait";
    const text = file.text.slice(start, isHeaderOnly && body >= 0 ? tokens.start(body) : end);
    return [definition.parent ? side.nameOf(definition.parent) : "", ...cfg.map((each) => each.text), text];
  };
  const attributes = outline.attributes.map((attribute) => tokens.canonical(attribute));
  return JSON.stringify([attributes, side.definitionsIn(file).flatMap(partOf)]);
}

function isOfTrait({ parent }: Definition): boolean {
  return parent !== undefined && (parent.symbol.kind === "trait" || parent.symbol.target !== undefined);
}
