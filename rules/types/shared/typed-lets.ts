/** `let` statements whose initializer names the annotated type again. Whether it must have that type is decided later. */
import {
  aroundTypedLets,
  ghostRegionOf,
  hasCommentWithin,
  macroRegionOf,
  segmentNames,
  tagSet,
  type Construction,
  type Edit,
  type Fact,
  type Node,
  type NodeOf,
  type Range,
  type SourceFile,
} from "../../../src/rule-api.js";

/** Its range is the annotation's. */
export interface TypedLet extends Range {
  readonly shown: string;
  /** Empty for a type that is no path. */
  readonly path: readonly string[];
  readonly construction: Construction;
  /**
   * `complete`: the initializer leaves nothing of the type to inference.
   * `bare`: both are a path without arguments, whose defaults would apply in the annotation only.
   * `missing`: only the annotation has the arguments, and the edits move them.
   */
  readonly arguments: "complete" | "bare" | "missing";
  /** The type holds `_`, a lifetime or a macro, so that equal text need not be an equal type. */
  readonly isInexact: boolean;
  /** Empty where a comment is in the way. */
  readonly edits: readonly Edit[];
}

/** The part of an initializer that spells a type. */
interface Spelling {
  readonly construction: Construction;
  /** In canonical layout. */
  readonly text: string;
  /** Set for the start of a path in an expression, where missing arguments are inferred: the place for them. */
  readonly turbofishAt?: number | undefined;
  /** Whether the function or variant after the type has arguments of its own. */
  readonly hasTurbofish?: boolean;
}

export const typedLetsFact: Fact<TypedLet[]> = {
  name: "typed-lets",
  collect(file) {
    const nodes = aroundTypedLets(file);
    const lets = nodes.ofKind("let").flatMap((statement) => readLet(file, statement) ?? []);
    if (lets.length === 0) return lets;
    const [isGhost, isInMacro] = [ghostRegionOf(file, nodes), macroRegionOf(file, nodes)];
    return lets.filter((each) => !isGhost(each) && !isInMacro(each));
  },
};

const RUSTFMT_WIDTH = 100;
const INEXACT = tagSet("_", "<lifetime>", "!");
const RETURNS_ITS_ARGUMENT = new Set(["collect", "sum", "product"]);

function readLet(file: SourceFile, statement: NodeOf<"let">): TypedLet | undefined {
  const { pattern, type, value, otherwise } = statement;
  if (!type || !value || otherwise || pattern.kind !== "binding-pattern" || pattern.isReference || pattern.pattern)
    return undefined;
  const spelling = spellingIn(file, value, type.kind === "path" ? type.segments.length : 0);
  if (!spelling) return undefined;
  const [annotated, written] = [asType(file.canonical(type)), asType(spelling.text)];
  const typeArguments = (type.kind === "path" && type.segments.at(-1)?.arguments) || [];
  const { turbofishAt } = spelling;
  const insertions: Edit[] = [];
  if (written !== annotated) {
    const isInformative = typeArguments.some(({ kind }) => kind !== "lifetime" && kind !== "inferred-type");
    if (turbofishAt === undefined || spelling.hasTurbofish || !isInformative || !annotated.startsWith(`${written}<`))
      return undefined;
    const shown = file.display(type);
    insertions.push({ start: turbofishAt, end: turbofishAt, text: `::${shown.slice(shown.indexOf("<"))}` });
  }
  const isComplete = turbofishAt === undefined || typeArguments.length > 0;
  return {
    start: type.start,
    end: type.end,
    shown: file.display(type),
    path: type.kind === "path" && !type.qualifier ? segmentNames(type) : [],
    construction: spelling.construction,
    arguments: insertions.length > 0 ? "missing" : isComplete ? "complete" : "bare",
    isInexact: file.has(INEXACT, type),
    edits: editsFor(file, statement, type, value, insertions),
  };
}

/** The same for a type and for its spelling in an expression. */
function asType(text: string): string {
  return text.replaceAll("::<", "<").replaceAll(",>", ">");
}

/** `length` is the number of segments in the annotation's path. */
function spellingIn(file: SourceFile, value: Node, length: number): Spelling | undefined {
  switch (value.kind) {
    case "unary":
      return value.operator === "-" && value.operand.kind === "literal"
        ? spellingIn(file, value.operand, 0)
        : undefined;
    case "literal":
      return { construction: { kind: "exact" }, text: literalType(value) ?? "" };
    case "cast":
      return { construction: { kind: "exact" }, text: file.canonical(value.type) };
    case "method-call": {
      const [argument, another] = value.generics;
      if (!argument || another || !RETURNS_ITS_ARGUMENT.has(value.name.text)) return undefined;
      return { construction: { kind: "method", name: value.name.text }, text: file.canonical(argument) };
    }
    case "struct-literal":
      return spellingInPath(file, value.path, length, "struct");
    case "call":
      return value.callee.kind === "path" ? spellingInPath(file, value.callee, length, "tuple") : undefined;
    case "path":
      return value.qualifier || value.segments.length > 1 ? spellingInPath(file, value, length, "tuple") : undefined;
    default:
      return undefined;
  }
}

function spellingInPath(
  file: SourceFile,
  path: NodeOf<"path">,
  length: number,
  kind: "struct" | "tuple",
): Spelling | undefined {
  const { qualifier, segments } = path;
  const [member, owner] = [segments.at(-1), segments.at(-2)];
  if (!member) return undefined;
  if (qualifier) {
    const trait = qualifier.trait?.kind === "path" ? segmentNames(qualifier.trait) : undefined;
    return owner
      ? undefined
      : { construction: { kind: "member", name: member.name, trait }, text: file.canonical(qualifier.type) };
  }
  if (segments.length === length) return { construction: { kind }, text: file.canonical(path), turbofishAt: path.end };
  if (!owner) return undefined;
  return {
    construction: { kind: "member", name: member.name },
    text: file.canonical(path).slice(0, -`::${file.canonical(member)}`.length),
    turbofishAt: owner.end,
    hasTurbofish: member.arguments.length > 0,
  };
}

function literalType({ type, text }: NodeOf<"literal">): string | undefined {
  switch (type) {
    case "bool":
      return "bool";
    case "char":
      return text.startsWith("b") ? "u8" : "char";
    case "string":
      return /^[r"]/.test(text) ? "&str" : undefined;
    case "number":
      // In `0x1f32` the `f32` is digits.
      return (text.startsWith("0x") ? /[iu](?:\d+|size)$/ : /[iuf](?:\d+|size)$/).exec(text)?.[0];
  }
}

/** Drops the annotation, and brings up an initializer that rustfmt had pushed to the next line and that now fits. */
function editsFor(
  file: SourceFile,
  { pattern, end }: NodeOf<"let">,
  type: Range,
  value: Range,
  insertions: Edit[],
): Edit[] {
  const { lines } = file;
  const annotation = { start: pattern.end, end: type.end };
  const upToValue = { start: pattern.end, end: value.start };
  if (hasCommentWithin(file, annotation)) return [];
  const width =
    lines.position(pattern.end).column - 1 + " = ".length + end - value.start + (insertions[0]?.text.length ?? 0);
  const fits = lines.lineOf(value.start) === lines.lineOf(end) && width <= RUSTFMT_WIDTH;
  const removal =
    fits && !hasCommentWithin(file, upToValue) ? { ...upToValue, text: " = " } : { ...annotation, text: "" };
  return [removal, ...insertions];
}
