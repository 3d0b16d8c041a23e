/** Compares functions, and merges one into another. */
import {
  cfgKey,
  conditionsOf,
  indentAt,
  resolverOf,
  substitute,
  type Codebase,
  type Definition,
  type Edit,
  type Impl,
  type Resolution,
} from "../../../../src/rule-api.js";
import { restatementsFact, type FunctionText } from "./fact.js";

export function textOf(codebase: Codebase, { file, index }: Definition): FunctionText | undefined {
  return restatementsFact.name in file.facts ? codebase.fact(restatementsFact, file).functions.get(index) : undefined;
}

/** Whether the function only calls its namesake through a path that leads to this type or trait. */
export function forwardsThrough(codebase: Codebase, from: Definition, target: Resolution | undefined): boolean {
  const owner = textOf(codebase, from)?.forward?.owner;
  if (!owner || owner.length === 0 || !target) return false;
  const { definitions, externalPaths } = codebase.shared(resolverOf).resolveType(from, { path: owner, text: "" });
  if (target.definitions.length > 0) return definitions.some((each) => target.definitions.includes(each));
  return externalPaths.some((path) => target.externalPaths.some((other) => path.join() === other.join()));
}

export function forwardsAsMethod(codebase: Codebase, from: Definition): boolean {
  const forward = textOf(codebase, from)?.forward;
  return forward !== undefined && forward.owner === undefined;
}

/** Modifiers, parameter types and result, with the receiver as the first parameter and `Self` spelled out. */
export function signatureOf({ symbol }: Definition, impl: Impl | undefined): string {
  const receiver = symbol.receiver
    ?.replace(/^mut /, "")
    .replace(/^self:/, "")
    .replace(/self$/, "Self");
  const types = [...(receiver === undefined ? [] : [receiver]), ...(symbol.params ?? []).map(({ type }) => type.text)];
  const modifiers = (symbol.modifiers ?? []).filter((word) => word !== "exec");
  const written = `${modifiers.join(" ")}(${types.join()})${symbol.type?.text ?? ""}`;
  return substitute(written, new Map([["Self", impl?.definition.symbol.type?.text ?? "Self"]]));
}

/** Whether every type parameter and bound of one function and its impl is also the other's. */
export function needsNoMoreThan(one: Definition, other: Definition): boolean {
  const boundsOf = ({ symbol, parent }: Definition): string[] =>
    [...(symbol.generics ?? []), ...(parent?.symbol.generics ?? [])].flatMap(({ name, bounds }) => [
      name,
      ...bounds.map(({ text }) => `${name}:${text}`),
    ]);
  const granted = boundsOf(other);
  return boundsOf(one).every((bound) => granted.includes(bound));
}

export function haveSameConditions(codebase: Codebase, one: Definition, other: Definition): boolean {
  return cfgKey(conditionsOf(codebase, one)) === cfgKey(conditionsOf(codebase, other));
}

/** Deletes one function and gives its comments to another in its file; with `takesBody`, its parameters and body too. */
export function mergeInto(
  codebase: Codebase,
  gone: Definition,
  kept: Definition,
  takesBody: boolean,
): Edit[] | undefined {
  const [from, to] = [textOf(codebase, gone)?.layout, textOf(codebase, kept)?.layout];
  if (!from?.removal || !to || gone.file !== kept.file || (takesBody ? to : from).hasInnerComments) return undefined;
  const { text } = gone.file;
  const [oldIndent, newIndent] = [indentAt(text, gone.symbol.start), indentAt(text, kept.symbol.start)];
  const comments = text
    .slice(from.comments.start, from.comments.end)
    .replace(/^[ \t]*(?=\S)/gm, (indent) => newIndent + indent.slice(oldIndent.length));
  const { start } = to.comments;
  const isRepeated = text.slice(start, to.comments.end).includes(comments);
  return [
    { ...from.removal, text: "", discards: isRepeated && comments !== "" },
    ...(isRepeated ? [] : [{ start, end: start, text: comments }]),
    ...(takesBody ? [{ ...to.tail, text: text.slice(from.tail.start, from.tail.end) }] : []),
  ];
}
