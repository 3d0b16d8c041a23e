/** What the two UFCS rules share: every `<T as Trait>::name`, with what `T::name` would look like. */
import {
  EXPRESSION_MACROS,
  PROOF_MACROS,
  aroundQualifiers,
  codeMacrosFact,
  ghostRegionOf,
  hasCommentWithin,
  isInTypePosition,
  macroRegionOf,
  namesIn,
  qualifiersOf,
  regionOf,
  segmentNames,
  type CodebaseFile,
  type CrateContext,
  type Edit,
  type Fact,
  type Fix,
  type Item,
  type Necessity,
  type Node,
  type NodeOf,
  type QualifiedMember,
  type Range,
  type SourceFile,
} from "../../../src/rule-api.js";

/** Spans from the `<` to the end of the name. */
export interface UfcsSite extends QualifiedMember, Range {
  readonly isCall: boolean;
  /** What stands for `<T as Trait>` in the short form, for a message. */
  readonly short: string;
  /** None if a comment would be lost. */
  readonly edit: Edit | undefined;
  /** The macros in whose arguments it stands. */
  readonly macros: readonly string[];
}

const COLLECTION_MACROS = new Set(["seq", "set", "map"]);

const ufcsFact: Fact<UfcsSite[]> = { name: "ufcs", collect };

export const UFCS_FACTS: readonly Fact[] = [ufcsFact, codeMacrosFact];

export function sitesWhere(
  necessity: Necessity,
  { codebase, isTarget }: Pick<CrateContext<unknown>, "codebase" | "isTarget">,
): { file: CodebaseFile; site: UfcsSite }[] {
  return codebase.files
    .filter((file) => isTarget(file.path) && ufcsFact.name in file.facts)
    .flatMap((file) => codebase.fact(ufcsFact, file).map((site) => ({ file, site })))
    .filter(({ file, site }) => codebase.shared(qualifiersOf).necessityOf(file, site) === necessity);
}

export function shortening({ edit }: UfcsSite, safe: boolean): Fix | undefined {
  return edit && { safe, edits: [edit] };
}

/** Any other macro may do anything with its tokens. */
function takesCode({ name, path }: NodeOf<"macro-call">): boolean {
  return (
    (EXPRESSION_MACROS.has(name) || PROOF_MACROS.has(name) || COLLECTION_MACROS.has(name)) && path.segments.length === 1
  );
}

function collect(file: SourceFile): UfcsSite[] {
  const nodes = aroundQualifiers(file);
  const paths = nodes.ofKind("path").filter(({ qualifier, segments }) => qualifier?.trait && segments.length === 1);
  if (paths.length === 0) return [];
  const [isGhost, isInMacro] = [ghostRegionOf(file, nodes), macroRegionOf(file, nodes, takesCode)];
  // Verus reads these paths itself, and they are to say which impl is meant.
  const namesFunction = regionOf([
    ...nodes.ofKind("reveal"),
    ...nodes.ofKind("assume-specification").flatMap(({ target }) => target ?? []),
  ]);
  const bounding = file.outline.items.filter((item) => boundsOtherTypes(file, item));
  const isUnderBounds = regionOf(bounding.map((item) => file.rangeOf(item)));
  const calls = nodes.ofKind("macro-call").filter(takesCode);
  const macros = [...new Set(calls.map(({ name }) => name))].map((name) => ({
    name,
    holds: regionOf(calls.filter((call) => call.name === name)),
  }));
  return paths.flatMap((path) => {
    const [{ qualifier }, [member], parent] = [path, path.segments, nodes.parentOf(path)];
    if (qualifier?.trait?.kind !== "path" || !member || !parent) return [];
    if (isInTypePosition(path, parent) || isInMacro(path) || namesFunction(path)) return [];
    const { type, trait } = qualifier;
    const isPath = type.kind === "path" && !type.qualifier;
    const short = isPath ? withTurbofish(file, type) : `<${file.display(type)}>`;
    const joinsPrevious = /^(?:[\p{L}\p{N}_].|::)/u.test(file.text.charAt(path.start - 1) + short);
    const edit = {
      start: path.start,
      end: qualifier.end,
      text: (joinsPrevious ? " " : "") + short,
      discards: isGhost(path),
    };
    return {
      start: path.start,
      end: file.text.indexOf(member.name, member.start) + member.name.length,
      name: member.name,
      isCall:
        (parent.kind === "call" && parent.callee === path) || (parent.kind === "tuple-pattern" && parent.path === path),
      typePath: isPath ? segmentNames(type) : [],
      typeWords: wordsInArguments(file, type),
      hasTypeArguments: argumentsOf(type).some(({ kind }) => kind !== "lifetime"),
      traitPath: segmentNames(trait),
      traitWords: wordsInArguments(file, trait),
      short,
      edit: hasCommentWithin(file, qualifier) ? undefined : edit,
      macros: macros.filter(({ holds }) => holds(path)).map(({ name }) => name),
      isUnderBounds: isUnderBounds(path),
    };
  });
}

function argumentsOf(type: Node): readonly Node[] {
  if (type.kind === "reference-type") return argumentsOf(type.type);
  return type.kind === "path" ? type.segments.flatMap((segment) => segment.arguments) : [];
}

function wordsInArguments(file: SourceFile, type: Node): string[] {
  return argumentsOf(type).flatMap((argument) => [...namesIn(file, argument)]);
}

function withTurbofish(file: SourceFile, { isGlobal, segments }: NodeOf<"path">): string {
  const shown = segments.map((segment) => {
    const list = segment.arguments.map((argument) => file.display(argument));
    return file.canonical(segment).replace(/(?:::)?<.*/s, () => `::<${list.join(", ")}>`);
  });
  return (isGlobal ? "::" : "") + shown.join("::");
}

/** Whether the item's `where` clause bounds something other than a type parameter or a lifetime. */
function boundsOtherTypes(file: SourceFile, { node, parent }: Item): boolean {
  if (!node || !("where" in node) || !node.where) return false;
  const declared = [node, parent?.node].flatMap(
    (owner) => (owner && "generics" in owner && owner.generics?.parameters) || [],
  );
  const names = new Set(declared.map((each) => each.kind === "generic-parameter" && file.canonical(each.name)));
  return node.where.predicates.some(
    ({ subject }) => subject.kind !== "lifetime" && !names.has(file.canonical(subject)),
  );
}
