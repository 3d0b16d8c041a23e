/** Whether a function's body repeats another's, or only calls a function of the same name. */
import type { SourceFile } from "../syntax/source-file.js";
import type { Expression } from "../syntax/tree/expressions.js";
import type { FunctionItem } from "../syntax/tree/items.js";
import { segmentNames } from "../syntax/tree/text.js";
import type { Codebase } from "./codebase.js";
import { soleExpressionOf } from "./expressions.js";
import type { Definition } from "./names/definitions.js";
import type { Resolution } from "./names/resolution.js";
import { resolverOf } from "./names/resolver.js";
import { itemOf, sourceOf } from "./sources.js";

/** A body that is only a call of something with the function's own name. */
export interface Delegation {
  /** The path before the name, or the trait of `<T as Trait>::f`. None for a method call on the first parameter. */
  readonly owner: readonly string[] | undefined;
  /** Whether the arguments are just the parameters, in order. */
  readonly isExact: boolean;
}

function functionOf(definition: Definition): FunctionItem | undefined {
  const node = itemOf(definition)?.node;
  return node?.kind === "fn" ? node : undefined;
}

/** Undefined for a parameter that is destructured or ignored. */
function parameterNames({ parameters }: FunctionItem): (string | undefined)[] {
  return (parameters?.parameters ?? []).map(({ pattern }) => {
    const inner = pattern?.kind === "reference-pattern" ? pattern.pattern : pattern;
    return inner?.kind === "binding-pattern" ? inner.name.text : undefined;
  });
}

/** The body's tokens with each parameter named by its position, so equal for any layout and any parameter names. */
export function normalizedBodyOf(definition: Definition): string | undefined {
  const [source, node] = [sourceOf(definition.file), functionOf(definition)];
  if (!node?.body) return undefined;
  const parameters = parameterNames(node);
  const { first, last } = node.body;
  const words = Array.from({ length: last - first - 1 }, (_, index) => source.tokens.text(first + 1 + index));
  source.visit(node.body, (each, ancestors) => {
    const variable = each.kind === "binding-pattern" ? each.name : each.kind === "path" ? each : undefined;
    const name = variable && source.canonical(variable);
    if (!variable || !parameters.includes(name)) return;
    // The shorthand `S { x }` names a field too.
    const parent = ancestors.at(-1);
    const isShorthand = (parent?.kind === "field-value" || parent?.kind === "field-pattern") && !parent.name;
    words[variable.first - first - 1] = `${isShorthand ? `${name} : ` : ""}$${parameters.indexOf(name)}`;
  });
  return words.join(" ");
}

export function delegationOf(definition: Definition): Delegation | undefined {
  const [source, node] = [sourceOf(definition.file), functionOf(definition)];
  const only = soleExpressionOf(node?.body);
  const call = only?.kind === "jump" && only.keyword === "return" ? only.value : only;
  if (!node || (call?.kind !== "call" && call?.kind !== "method-call")) return undefined;
  const parameters = parameterNames(node);
  if (call.kind === "method-call") {
    if (call.name.text !== node.name.text || source.canonical(call.receiver) !== parameters[0]) return undefined;
    const isExact = call.generics.length === 0 && passesOn(source, call.arguments, parameters.slice(1));
    return { owner: undefined, isExact };
  }
  const { callee } = call;
  const name = callee.kind === "path" ? callee.segments.at(-1) : undefined;
  if (callee.kind !== "path" || name?.name !== node.name.text) return undefined;
  const qualifier = callee.qualifier && (callee.qualifier.trait ?? callee.qualifier.type);
  if (qualifier && qualifier.kind !== "path") return { owner: [], isExact: false };
  return {
    owner: qualifier ? segmentNames(qualifier) : segmentNames(callee).slice(0, -1),
    isExact: name.arguments.length === 0 && passesOn(source, call.arguments, parameters),
  };
}

/** Whether the arguments are the parameters, apart from any `&`, `&mut` or `*`. */
function passesOn(source: SourceFile, args: readonly Expression[], parameters: (string | undefined)[]): boolean {
  const passed = args.map((argument) => {
    while (argument.kind === "unary" && ["&", "&mut", "*"].includes(argument.operator)) argument = argument.operand;
    return source.canonical(argument);
  });
  return passed.length === parameters.length && passed.every((name, position) => name === parameters[position]);
}

/** Whether the function only calls its namesake through a path that leads to this type or trait. */
export function delegatesThrough(codebase: Codebase, from: Definition, target: Resolution | undefined): boolean {
  const owner = delegationOf(from)?.owner;
  if (!owner || owner.length === 0 || !target) return false;
  const { definitions, externalPaths } = codebase.shared(resolverOf).resolveType(from, { path: owner, text: "" });
  if (target.definitions.length > 0) return definitions.some((each) => target.definitions.includes(each));
  return externalPaths.some((path) => target.externalPaths.some((other) => path.join() === other.join()));
}

export function delegatesAsMethod(from: Definition): boolean {
  const delegation = delegationOf(from);
  return delegation !== undefined && delegation.owner === undefined;
}
