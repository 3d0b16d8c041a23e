/** Where each trait bound of an impl or of one of its functions is written. The symbols hold no such places. */
import type { Item } from "../../syntax/outline/model.js";
import type { SourceFile } from "../../syntax/source-file.js";
import type { Range } from "../../syntax/tokens.js";
import { segmentNames } from "../../syntax/tree/text.js";
import type { Bound } from "../../syntax/tree/types.js";
import type { Codebase, Fact } from "../codebase.js";
import type { Definition } from "../names/definitions.js";
import type { TypeRef } from "../symbols/symbol.js";

export interface WrittenBound extends Range, TypeRef {
  /** The bounded type in canonical layout. */
  readonly subject: string;
}

/** By symbol index. */
export const writtenBoundsFact: Fact<Map<number, WrittenBound[]>> = {
  name: "written-bounds",
  collect(file) {
    const owners = file.outline.items.filter(
      ({ parent, kind, inMacro }) => !inMacro && (kind === "impl" || parent?.kind === "impl"),
    );
    return new Map(
      owners.map((item) => [item.index, boundsOf(file, item)] as const).filter(([, { length }]) => length > 0),
    );
  },
};

function boundsOf(file: SourceFile, { node }: Item): WrittenBound[] {
  if (node?.kind !== "impl" && node?.kind !== "fn") return [];
  const written = (subject: string, bounds: readonly Bound[]): WrittenBound[] =>
    bounds.flatMap((bound) => {
      if (bound.kind !== "trait-bound") return [];
      const path = bound.trait.kind === "path" ? segmentNames(bound.trait) : [];
      return { start: bound.start, end: bound.end, path, text: file.canonical(bound), subject };
    });
  const inline = (node.generics?.parameters ?? []).flatMap((parameter) =>
    // A parameter under an attribute may not exist.
    parameter.kind === "repetition" || parameter.attributes.length > 0
      ? []
      : written(parameter.name.text, parameter.bounds),
  );
  const predicates = (node.where?.predicates ?? []).flatMap(({ first, subject, bounds }) =>
    written(file.canonical({ first, last: subject.last }), bounds),
  );
  return [...inline, ...predicates];
}

export function writtenBounds(codebase: Codebase, { file, index }: Definition): readonly WrittenBound[] {
  return codebase.fact(writtenBoundsFact, file).get(index) ?? [];
}
