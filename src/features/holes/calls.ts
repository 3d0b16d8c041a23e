/** Trust that is written as a call or a macro. */
import { attributeBracket } from "../../syntax/attributes.js";
import { itemAt } from "../../syntax/outline/navigate.js";
import { originalName } from "../../syntax/renames.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { skipAngles } from "../../syntax/shapes.js";
import type { Span, Tokens } from "../../syntax/tokens.js";
import { importLeavesOf } from "../../semantic/use-trees.js";
import { quote, type FoundTrust, type StatementSource, type Trust } from "./site.js";

export interface Call extends FoundTrust {
  readonly last: number;
}

const MACROS = new Map<string, Omit<Trust, "weight">>([
  [
    "exec_spec_unverified",
    { kind: "other-trust", message: "the generated exec functions are trusted to agree with these spec functions" },
  ],
  [
    "extern_spec",
    { kind: "other-verifier", message: "`extern_spec!` gives outside code a contract that is not verified" },
  ],
  ["prusti_assume", { kind: "other-verifier", message: "Prusti takes this condition as true without proof" }],
  [
    "prusti_inhale",
    { kind: "other-verifier", message: "Prusti takes this condition and its permissions without proof" },
  ],
]);

export function macroTrust(tokens: Tokens, name: number): Call | undefined {
  const macro = originalName(tokens, tokens.name(name));
  const known = MACROS.get(macro);
  if (!known) return undefined;
  const opener = name + 2;
  const source: StatementSource = macro.startsWith("prusti_")
    ? { kind: "condition", span: withoutDecoration(tokens, tokens.inside(opener)) }
    : { kind: "code", span: tokens.inside(opener) };
  // Braces can hold hundreds of lines; the name alone marks the place.
  return { ...known, weight: "claim", source, last: tokens.tag(opener) === "(" ? tokens.partner(opener) : name + 1 };
}

/** The `(` of the call whose function is named by this token, or -1. */
export function argumentsOpener(tokens: Tokens, name: number): number {
  const opener =
    tokens.tag(name + 1) === "::" && tokens.tag(name + 2) === "<" ? skipAngles(tokens, name + 2) : name + 1;
  const before = tokens.tag(name - 1);
  return tokens.tag(opener) === "(" && before !== "fn" && before !== "$" ? opener : -1;
}

/** `callee` is the function's own name, which an alias may hide. */
export function callTrust(file: SourceFile, index: number, callee: string): Call | undefined {
  const { tokens } = file;
  const before = tokens.tag(index - 1);
  const opener = argumentsOpener(tokens, index);
  if (opener < 0 || before === ".") return undefined;
  const last = tokens.partner(opener);
  const call = (kind: Trust["kind"], message: string, source?: StatementSource): Call => ({
    kind,
    message,
    weight: "claim",
    source,
    last,
  });
  const contract = (): StatementSource | undefined => {
    const item = itemAt(file.outline, index);
    return item?.node && "clauses" in item.node ? { kind: "contract", item } : undefined;
  };
  const qualifier = before === "::" ? originalName(tokens, qualifierOf(tokens, index)) : undefined;
  if (callee.startsWith("assume_new")) {
    const isGhostType = qualifier === "Tracked" || qualifier === "Ghost";
    return isGhostType ? call("assume-new", `a \`${qualifier}\` value is made from nothing`, contract()) : undefined;
  }
  if (qualifier !== undefined && /^\p{Lu}/u.test(qualifier)) return undefined;
  const origin = qualifier ?? file.shared(unrelatedOrigins).get(callee);
  if (origin === "intrinsics" || origin === LOCAL_FUNCTION) return undefined;
  if (callee === "inline_air_stmt") return call("other-trust", "raw solver input can assume anything");
  if (callee === "admit") {
    return last === opener + 1
      ? call("admit", "`admit()` accepts the rest of this path without proof", contract())
      : undefined;
  }
  const condition = withoutDecoration(tokens, tokens.inside(opener));
  const shown = quote(tokens.display({ first: condition.first, last: Math.min(condition.last, condition.first + 80) }));
  const source: StatementSource = { kind: "condition", span: condition };
  if (callee === "any_where") return call("other-verifier", `Kani tries only the values that pass ${shown}`, source);
  if (origin === "kani") return call("other-verifier", `Kani ignores every input for which ${shown} fails`, source);
  if (!isLiterallyFalse(tokens, condition)) return call("assume", `${shown} is assumed without proof`, source);
  return call("assume-false", `assuming ${shown} accepts the rest of this path without proof`, contract());
}

/** In tokens. */
const LONGEST_TYPE = 500;

/** The segment before the `::` that precedes a name. */
export function qualifierOf(tokens: Tokens, name: number): string {
  let index = name - 2;
  if (tokens.tag(index) !== ">") return tokens.name(index);
  // `Tracked::<T>::f` or `<Tracked<T>>::f`
  for (let depth = 0; index > Math.max(0, name - LONGEST_TYPE); index = Math.min(index, tokens.partner(index)) - 1) {
    if (tokens.tag(index) === ">") depth++;
    else if (tokens.tag(index) === "<" && --depth === 0) break;
  }
  return tokens.name(tokens.tag(index - 1) === "::" ? index - 2 : index + 1);
}

const LOCAL_FUNCTION = "<local>";

/** In a file with no Verus code, where a bare `assume` or `admit` comes from if it is plainly not the verifier's. */
function unrelatedOrigins(file: SourceFile): Map<string, string> {
  const { outline } = file;
  const origins = new Map<string, string>();
  if (outline.wrappers.length > 0 || outline.ghosts.length > 0) return origins;
  for (const item of outline.items) {
    if (item.verified) return new Map();
    if (item.kind === "fn" && item.parent?.kind !== "impl" && item.parent?.kind !== "trait")
      origins.set(item.name, LOCAL_FUNCTION);
    if (item.kind !== "use") continue;
    for (const { path } of importLeavesOf(file, item)) origins.set(path.at(-1) ?? "", path.at(-2) ?? "");
  }
  return origins;
}

/** Drops inner attributes, a final comma and enclosing parentheses. */
export function withoutDecoration(tokens: Tokens, span: Span): Span {
  let { first, last } = span;
  for (;;) {
    if (tokens.tag(first + 1) === "!" && attributeBracket(tokens, first) >= 0) first = tokens.next(first + 2);
    else if (last > first && tokens.tag(last) === ",") last--;
    else if (tokens.tag(first) !== "[" && tokens.isOpener(first) && tokens.partner(first) === last)
      [first, last] = [first + 1, last - 1];
    else return { first, last };
  }
}

export function isLiterallyFalse(tokens: Tokens, { first, last }: Span): boolean {
  if (first === last) return tokens.tag(first) === "false";
  if (last === first + 1) return tokens.tag(first) === "!" && tokens.tag(last) === "true";
  if (last !== first + 2) return false;
  const [left, right] = [first, last].map((index) => /^(0|[1-9]\d*)(?:int|nat)?$/.exec(tokens.text(index))?.[1]);
  if (left === undefined || right === undefined) return false;
  return tokens.tag(first + 1) === (left === right ? "!=" : "==");
}
