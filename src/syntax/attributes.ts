import { originalName } from "./renames.js";
import { readPath, splitAtCommas } from "./shapes.js";
import type { Span, Tokens } from "./tokens.js";

/** One thing that an attribute says. `cfg_attr` and list forms say several. */
export interface Meta extends Span {
  /** Every spelling of a verifier attribute is given as `verifier::NAME`. */
  readonly name: string;
  /** The opener of its arguments, or -1. */
  readonly args: number;
  /** The predicates of the `cfg_attr`s around it. */
  readonly conditions: readonly Span[];
}

/** From the `#` to the `]`. */
export interface Attribute extends Span {
  readonly inner: boolean;
  readonly metas: readonly Meta[];
}

const VERIFIER_LISTS = new Set(["verifier", "verus_verify", "verus::internal"]);

/** The `[` of the attribute that starts here, or -1 if none does. */
export function attributeBracket(tokens: Tokens, hash: number): number {
  if (tokens.tag(hash) !== "#") return -1;
  const bracket = tokens.tag(hash + 1) === "!" ? hash + 2 : hash + 1;
  return tokens.tag(bracket) === "[" ? bracket : -1;
}

/** The first token of the outer attributes that stand directly before this token, never below `floor`. */
export function attributesStart(tokens: Tokens, index: number, floor = 0): number {
  let first = index;
  while (tokens.tag(first - 1) === "]") {
    const hash = tokens.partner(first - 1) - 1;
    if (hash < floor || tokens.tag(hash) !== "#") break;
    first = hash;
  }
  return first;
}

export function readAttribute(tokens: Tokens, hash: number): Attribute | undefined {
  const bracket = attributeBracket(tokens, hash);
  if (bracket < 0) return undefined;
  const metas: Meta[] = [];
  readMeta(tokens, tokens.inside(bracket), [], "", metas);
  return { first: hash, last: tokens.next(bracket) - 1, inner: bracket > hash + 1, metas };
}

function readMeta(tokens: Tokens, span: Span, conditions: readonly Span[], prefix: string, metas: Meta[]): void {
  if (tokens.tag(span.first) === "unsafe" && tokens.tag(span.first + 1) === "(") {
    readMeta(tokens, tokens.inside(span.first + 1), conditions, prefix, metas);
    return;
  }
  const { segments, end } = readPath(tokens, span.first, "expression");
  const written = segments.filter((segment) => segment !== "").join("::");
  const name = prefix + (prefix === "" ? macroName(tokens, written, segments.at(-1) ?? "") : written);
  const args = end <= span.last && tokens.isOpener(end) ? end : -1;
  if (name === "cfg_attr" && args >= 0) {
    const [condition, ...parts] = splitAtCommas(tokens, tokens.inside(args), "expressions");
    if (condition) for (const part of parts) readMeta(tokens, part, [...conditions, condition], "", metas);
    return;
  }
  metas.push({ first: span.first, last: span.last, name, args, conditions });
  if (args < 0 || !VERIFIER_LISTS.has(name)) return;
  for (const part of splitAtCommas(tokens, tokens.inside(args), "expressions")) {
    readMeta(tokens, part, conditions, "verifier::", metas);
  }
}

const ATTRIBUTE_MACROS = new Set(["verus_verify", "verus_spec", "trusted", "extern_spec"]);

/** An attribute macro may be renamed, and any path may lead to one of Verus's. */
function macroName(tokens: Tokens, written: string, lastSegment: string): string {
  const name = originalName(tokens, lastSegment);
  return ATTRIBUTE_MACROS.has(name) && (name !== lastSegment || name.startsWith("verus_")) ? name : written;
}

export function findMeta(attributes: readonly Attribute[], name: string): Meta | undefined {
  for (const attribute of attributes) {
    for (const meta of attribute.metas) if (meta.name === name) return meta;
  }
  return undefined;
}

export function hasMeta(attributes: readonly Attribute[], name: string): boolean {
  return findMeta(attributes, name) !== undefined;
}
