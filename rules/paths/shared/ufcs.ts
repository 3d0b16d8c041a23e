/** What the two UFCS rules share: every `<T as Trait>::name`, with what `T::name` would look like. */
import {
  EXPRESSION_MACROS,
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
  /** Where the `>` ends. */
  readonly qualifierEnd: number;
  readonly isCall: boolean;
  /** What stands for `<T as Trait>` in the short form, for a message. */
  readonly short: string;
  /** The same as an edit's text. None if a comment would be lost. */
  readonly replacement: string | undefined;
  /** The macros in whose arguments it stands. */
  readonly macros: readonly string[];
}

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

export function shortening({ start, qualifierEnd, replacement }: UfcsSite, safe: boolean): Fix | undefined {
  return replacement === undefined ? undefined : { safe, edits: [{ start, end: qualifierEnd, text: replacement }] };
}

/** Any other macro may do anything with its tokens. */
function takesCode({ name, path }: NodeOf<"macro-call">): boolean {
  return EXPRESSION_MACROS.has(name) && path.segments.length === 1;
}

function collect(file: SourceFile): UfcsSite[] {
  const paths = file.nodes("path").filter(({ qualifier, segments }) => qualifier?.trait && segments.length === 1);
  if (paths.length === 0) return [];
  const [isGhost, isInMacro] = [file.shared(ghostRegionOf), macroRegionOf(file, takesCode)];
  const bounding = file.outline.items.filter((item) => boundsOtherTypes(file, item));
  const isUnderBounds = regionOf(bounding.map((item) => file.rangeOf(item)));
  const calls = file.nodes("macro-call").filter(takesCode);
  const macros = [...new Set(calls.map(({ name }) => name))].map((name) => ({
    name,
    holds: regionOf(calls.filter((call) => call.name === name)),
  }));
  return paths.flatMap((path) => {
    const [{ qualifier }, [member], parent] = [path, path.segments, file.parentOf(path)];
    if (qualifier?.trait?.kind !== "path" || !member || !parent) return [];
    if (isInTypePosition(path, parent) || isGhost(path) || isInMacro(path)) return [];
    const { type, trait } = qualifier;
    const isPath = type.kind === "path" && !type.qualifier;
    const short = isPath ? withTurbofish(file, type) : `<${file.display(type)}>`;
    const joinsPrevious = /^(?:[\p{L}\p{N}_].|::)/u.test(file.text.charAt(path.start - 1) + short);
    return {
      start: path.start,
      end: file.text.indexOf(member.name, member.start) + member.name.length,
      qualifierEnd: qualifier.end,
      name: member.name,
      isCall:
        (parent.kind === "call" && parent.callee === path) || (parent.kind === "tuple-pattern" && parent.path === path),
      typePath: isPath ? segmentNames(type) : [],
      typeWords: wordsInArguments(file, type),
      hasTypeArguments: argumentsOf(type).some(({ kind }) => kind !== "lifetime"),
      traitPath: segmentNames(trait),
      traitWords: wordsInArguments(file, trait),
      short,
      replacement: hasCommentWithin(file, qualifier) ? undefined : (joinsPrevious ? " " : "") + short,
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
