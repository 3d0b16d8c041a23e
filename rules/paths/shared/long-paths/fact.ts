/** Paths such as `std::collections::HashMap` in exec code, each with the import that would shorten it. */
import query from "../../../../queries/long-paths.scm";
import {
  STANDARD_CRATES,
  hasCommentWithin,
  itemAt,
  itemCfg,
  nameIndexOf,
  type Edit,
  type Fact,
  type Item,
  type Match,
  type Range,
  type SourceFile,
  type Tokens,
} from "../../../../src/rule-api.js";
import { ImportPlaces } from "./import-places.js";

/** Spans from the crate's name, or the `::` before it, to the end of the type's or trait's name. */
export interface LongPath extends Range {
  readonly nameStart: number;
  readonly path: readonly string[];
  /** The index of the inline module that it is in, or -1. */
  readonly module: number;
  readonly holdsComment: boolean;
  /** Whether the file also uses the last name on its own. */
  readonly isNameInUse: boolean;
  /** None where an import has no place, or would have to share a `cfg`. */
  readonly importEdits: readonly Edit[] | undefined;
}

const TYPE_NAME = /^[A-Z].*[a-z]/;

export const longPathsFact: Fact<LongPath[]> = { name: "long-paths", query, focus: longPathSeparators, collect };

/** The token of the type's or trait's name, where a path from this crate name leads to one through a module. */
function typeNameAfter(tokens: Tokens, root: number): number | undefined {
  if (tokens.tag(root + 3) !== "::" || !STANDARD_CRATES.has(tokens.text(root))) return undefined;
  if (tokens.tag(root - 1) === "::" && (tokens.isName(root - 2) || tokens.tag(root - 2) === "crate")) return undefined;
  for (let index = root + 2; tokens.tag(index - 1) === "::" && tokens.isName(index); index += 2) {
    if (TYPE_NAME.test(tokens.text(index))) return index > root + 2 ? index : undefined;
  }
  return undefined;
}

function longPathSeparators({ tokens, outline }: SourceFile): number[] {
  return tokens
    .all("::")
    .filter((index) => typeNameAfter(tokens, index - 1) !== undefined && itemAt(outline, index)?.kind !== "use");
}

function collect(file: SourceFile, matches: readonly Match[]): LongPath[] {
  const { tokens, outline } = file;
  if (matches.length === 0) return [];
  const firsts = new Set<number>();
  for (const { path } of matches) if (path) firsts.add(tokens.indexAt(path.startIndex));
  const places = new ImportPlaces(file);
  const bareUsesOf = file.shared(nameIndexOf).finder((token) => tokens.tag(token - 1) !== "::");
  const paths: LongPath[] = [];
  for (const first of firsts) {
    const root = tokens.tag(first) === "::" ? first + 1 : first;
    const name = typeNameAfter(tokens, root);
    const item = itemAt(outline, first);
    if (name === undefined || item?.kind === "use") continue;
    const written = tokens.canonical({ first: root, last: name });
    const { module, isConditional } = surroundings(tokens, item);
    const range = tokens.range(first, name);
    paths.push({
      start: range.start,
      end: range.end,
      nameStart: tokens.start(name),
      path: written.split("::"),
      module: module?.index ?? -1,
      holdsComment: hasCommentWithin(tokens, range),
      isNameInUse: bareUsesOf(tokens.text(name)).length > 0,
      importEdits: isConditional ? undefined : places.editsFor(module, written),
    });
  }
  return paths;
}

function surroundings(tokens: Tokens, start: Item | undefined): { module: Item | undefined; isConditional: boolean } {
  let [module, isConditional] = [start, false];
  for (; module && module.kind !== "mod"; module = module.parent) isConditional ||= itemCfg(tokens, module).length > 0;
  return { module, isConditional };
}
