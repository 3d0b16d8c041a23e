/** The nodes around constructs that a few tokens give away. A body without those tokens is never parsed. */
import { NodeIndex } from "./node-index.js";
import { readPath } from "./shapes.js";
import { countLeading } from "./sorted.js";
import type { SourceFile } from "./source-file.js";

/** Lists the nodes that hold one of the constructs, and the attributes of those nodes. */
export type PartialIndex = Pick<NodeIndex, "ofKind" | "parentOf">;

function around({ tree }: SourceFile, marks: readonly number[]): PartialIndex {
  return new NodeIndex(
    tree,
    ({ kind, first, last }) =>
      kind === "attribute" || (marks[countLeading(marks, (mark) => mark < first)] ?? Infinity) <= last,
  );
}

/** Each `let name: Type`. */
export function aroundTypedLets(file: SourceFile): PartialIndex {
  const { tokens } = file;
  return around(
    file,
    tokens.all("let").filter((at) => tokens.tag(at + (tokens.tag(at + 1) === "mut" ? 3 : 2)) === ":"),
  );
}

/** Each `<Type as Trait>::`. */
export function aroundQualifiers(file: SourceFile): PartialIndex {
  const { tokens } = file;
  const closesQualifier = (at: number): boolean => tokens.tag(at) === ">" && tokens.tag(at + 1) === "::";
  return around(
    file,
    tokens.all("as").filter((at) => closesQualifier(readPath(tokens, at + 1, "type").end)),
  );
}

/** Each path of three or more segments that starts with one of these names. */
export function aroundLongPaths(file: SourceFile, roots: ReadonlySet<string>): PartialIndex {
  const { tokens } = file;
  return around(
    file,
    tokens.all("::").filter((at) => tokens.tag(at + 2) === "::" && roots.has(tokens.name(at - 1))),
  );
}
