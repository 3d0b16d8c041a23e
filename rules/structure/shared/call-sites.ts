/** Turns the uses of a free function into uses of the method that replaces it. */
import {
  fullPath,
  hasCommentWithin,
  isNameInScope,
  onlyDefinition,
  referencesOf,
  sourceOf,
  type Caller,
  type Codebase,
  type Definition,
  type Edit,
  type Impl,
  type Node,
  type NodeOf,
  type SourceFile,
} from "../../../src/rule-api.js";
import { importTrait, removeImports } from "./imports.js";

/** Ghost code lists only the first of equal calls, and a name in a macro is looked up where that is used. */
export function canBeEdited({ owner: { symbol }, call }: Caller): boolean {
  return (
    call.context === "exec" &&
    !symbol.inMacro &&
    symbol.kind !== "macro-rules" &&
    symbol.kind !== "assume-specification"
  );
}

/** All the edits, or undefined if any use cannot be rewritten. */
export function redirectUses(codebase: Codebase, free: Definition, method: Definition, impl: Impl): Edit[] | undefined {
  const callers = codebase.shared(referencesOf).of(free);
  if (!callers?.every((caller) => caller.isCertain && caller.call.certain.length === 1 && canBeEdited(caller)))
    return undefined;
  const trait = impl.trait && onlyDefinition(impl.trait);
  if (impl.trait && !trait) return undefined;
  const parts = callers.flatMap((caller) => [
    rewriteCall(codebase, caller, method, impl),
    trait ? importTrait(codebase, caller, trait) : [],
  ]);
  parts.push(...removeImports(codebase, free));
  return parts.every((edits) => edits !== undefined) ? parts.flat() : undefined;
}

/** By the offset of the last segment, which is where the call graph places a call. */
function pathsByName(source: SourceFile): Map<number | undefined, NodeOf<"path">> {
  return new Map(source.nodes("path").map((path) => [path.segments.at(-1)?.start, path]));
}

/** Only the text around the arguments changes, so calls may nest. */
function rewriteCall(codebase: Codebase, caller: Caller, method: Definition, impl: Impl): Edit[] | undefined {
  const source = sourceOf(caller.owner.file);
  const path = source.shared(pathsByName).get(caller.call.start);
  const parent = path && source.parentOf(path);
  // Type arguments would belong elsewhere, and `S { f }` names a field too.
  if (path?.end !== caller.call.end || (parent?.kind === "field-value" && !parent.name)) return undefined;
  const replaceTo = (end: number, text: string): Edit[] | undefined =>
    hasCommentWithin(source, { start: path.start, end })
      ? undefined
      : [{ path: source.path, start: path.start, end, text }];

  const { name, receiver } = method.symbol;
  const [argument, next] = parent?.kind === "call" && parent.callee === path ? parent.arguments : [];
  const place = argument && receiver !== undefined ? placeIn(argument) : undefined;
  if (parent && place) {
    const gap = source.text.slice(place.end, next?.start ?? parent.end - 1);
    // A line break after the comma stays.
    const removed = /^[^,]*,(?=[^]*\n)/.exec(gap)?.[0] ?? gap;
    const edits = replaceTo(place.end + removed.length, `${source.canonical(place)}.${name}(`);
    if (edits) return edits;
  }
  const type = typeName(codebase, caller, impl);
  return type === undefined ? undefined : replaceTo(path.end, `${type}::${name}`);
}

/** The argument without its borrow, if it is a variable or a field of one. */
function placeIn(argument: Node): Node | undefined {
  const isBorrow = argument.kind === "unary" && (argument.operator === "&" || argument.operator === "&mut");
  const place = isBorrow ? argument.operand : argument;
  let base = place;
  while (base.kind === "field" && base.operator === ".") base = base.operand;
  return base.kind === "path" && base.segments.length === 1 && !base.qualifier ? place : undefined;
}

function typeName(codebase: Codebase, caller: Caller, impl: Impl): string | undefined {
  const type = onlyDefinition(impl.type);
  if (type) return isNameInScope(codebase, caller, type) ? type.symbol.name : fullPath(codebase, caller, type);
  const [path, ...others] = impl.type.externalPaths;
  if (impl.type.status !== "external" || path?.[0] !== "std" || others.length > 0) return undefined;
  return path[1] === "primitive" ? path.at(-1) : `::${path.join("::")}`;
}
