/** Paths such as `std::collections::HashMap`, each with the import that would shorten it. */
import {
  PROOF_MACROS,
  STANDARD_CRATES,
  aroundLongPaths,
  cfgsOfItem,
  ghostRegionOf,
  hasCommentWithin,
  hasMacroAttribute,
  macroRegionOf,
  regionOf,
  unqualifiedNamesIn,
  type Edit,
  type Fact,
  type Item,
  type NodeOf,
  type PartialIndex,
  type Range,
  type SourceFile,
  type StandardPath,
} from "../../../src/rule-api.js";
import { ImportPlaces } from "./import-places.js";

/** Spans from the crate's name, or the `::` before it, to the end of the type's or trait's name. */
export interface LongPath extends StandardPath, Range {
  /** The index of the inline module that it is in, or -1. */
  readonly module: number;
  /** Removes the modules before the name. None if a comment would be lost. */
  readonly shortening: Edit | undefined;
  /** Whether every build of its module compiles it. */
  readonly isAlwaysCompiled: boolean;
  /** None where an import has no place, or would have to share a `cfg`. */
  readonly importEdits: readonly Edit[] | undefined;
}

const TYPE_NAME = /^[A-Z].*[a-z]/;

export const longPathsFact: Fact<LongPath[]> = { name: "long-paths", collect };

/** How many segments lead to the name of a standard type or trait; 0 if they do not. */
function lengthToTypeName({ qualifier, segments }: NodeOf<"path">): number {
  if (qualifier || !STANDARD_CRATES.has(segments[0]?.name ?? "")) return 0;
  return segments.findIndex(({ name }) => TYPE_NAME.test(name)) + 1;
}

function collect(file: SourceFile): LongPath[] {
  const nodes = aroundLongPaths(file, STANDARD_CRATES);
  const isImport = regionOf([...nodes.ofKind("use"), ...nodes.ofKind("broadcast-use")]);
  const long = nodes.ofKind("path").filter((path) => lengthToTypeName(path) > 2 && !isImport(path));
  if (long.length === 0) return [];
  const [isGhost, isInMacro] = [
    ghostRegionOf(file, nodes),
    macroRegionOf(file, nodes, ({ name }) => PROOF_MACROS.has(name)),
  ];
  const mayBeDropped = regionOf(droppableNodes(nodes));
  const places = new ImportPlaces(file);
  const namesInUse = unqualifiedNamesIn(file);
  return long.flatMap((node) => {
    const segments = node.segments.slice(0, lengthToTypeName(node));
    const named = segments.at(-1);
    if (!named || isInMacro(node)) return [];
    const path = segments.map(({ name }) => name);
    const range = { start: node.start, end: named.start + named.name.length };
    const { module, isConditional } = surroundings(file, file.itemAt(node.start));
    return {
      ...range,
      path,
      module: module?.index ?? -1,
      shortening: hasCommentWithin(file, range)
        ? undefined
        : { start: node.start, end: named.start, text: "", discards: isGhost(node) },
      isAlwaysCompiled: !isGhost(node) && !mayBeDropped(node),
      isNameInUse: namesInUse.has(named.name),
      importEdits: isConditional ? undefined : places.editsFor(module, path.join("::")),
    };
  });
}

/** What stands under a `cfg`, a `#[test]` or another macro. A module takes its imports with it. */
function droppableNodes(nodes: PartialIndex): Range[] {
  return nodes.ofKind("attribute").flatMap((attribute) => {
    const names = attribute.metas.map(({ name }) => name);
    const owner = names.includes("cfg") || hasMacroAttribute(names) ? nodes.parentOf(attribute) : undefined;
    return owner && owner.kind !== "mod" && owner.kind !== "file" ? owner : [];
  });
}

function surroundings(file: SourceFile, start: Item | undefined): { module: Item | undefined; isConditional: boolean } {
  let [module, isConditional] = [start, false];
  for (; module && module.kind !== "mod"; module = module.parent) isConditional ||= cfgsOfItem(file, module).length > 0;
  return { module, isConditional };
}
