/** A normal form as words, without the further spellings that cannot change what a statement means. */
import type { Codebase } from "../../semantic/codebase.js";
import { calledName, lastNameOf } from "../../semantic/expressions.js";
import type { Definition } from "../../semantic/names/definitions.js";
import { resolverOf } from "../../semantic/names/resolver.js";
import { itemOf, sourceOf } from "../../semantic/sources.js";
import { STANDARD_CRATES, spaced } from "../../semantic/std/crates.js";
import { AMBIENT_CRATES } from "../../semantic/std/prelude.js";
import type { Path } from "../../syntax/tree/base.js";
import type { Node } from "../../syntax/tree/nodes.js";
import { segmentNames } from "../../syntax/tree/text.js";
import { visit } from "../../syntax/tree/visit.js";
import type { Form } from "../comparison/normal-form.js";

/** Lower case, and not a primitive type such as the `u32` of `u32::MAX`. */
const MODULE_NAME = /^(?![iuf](?:\d+|size)$|(?:char|str|bool|int|nat)$)[a-z_\d]+$/;
/** The names that several modules of std give to different types. */
const SHARED_NAMES = new Set(spaced("Result Error Ordering Write Weak Iter IterMut IntoIter Entry Range"));
/** These hold exactly when `==` does, and differ in what the solver tries. */
const EQUALITIES = new Map([
  ...spaced("=== =~= =~~=").map((operator) => [operator, "=="] as const),
  ...spaced("!== !~= !~~=").map((operator) => [operator, "!="] as const),
]);

export function wordsOf(codebase: Codebase, owner: Definition, { pieces, nodes }: Form): string[] {
  const { tokens } = sourceOf(owner.file);
  const replaced = new Map<number, string>();
  const finals = new Set<number>();
  for (const node of nodes) {
    if (isFinalParameter(owner, node)) {
      finals.add(node.first);
      for (const token of [node.first, node.first + 1, node.last]) replaced.set(token, "");
    } else if (node.kind === "path" && !node.qualifier && !finals.has(node.first)) {
      // The modules that a path starts with change when an item moves or is imported.
      const { token: start, word } = startAfterModules(codebase, owner, node);
      for (let token = node.first; token < start; token++) replaced.set(token, "");
      replaced.set(start, word);
    }
  }
  // A single token has no brackets around it, so what is shortened to one must lose its own.
  const openBrackets: string[] = [];
  const words = pieces.map(({ text, token }) => {
    if (text === "⟩") return openBrackets.pop() === "" ? "" : text;
    if (!text.startsWith("⟨"))
      return EQUALITIES.get(text) ?? (text === tokens.text(token) ? replaced.get(token) : undefined) ?? text;
    const bracket = text === "⟨path" || (text === "⟨call" && finals.has(token)) ? "" : text;
    openBrackets.push(bracket);
    return bracket;
  });
  return words.filter((word) => word !== "");
}

/** Newer Verus writes `final(x)` in a postcondition where older Verus wrote `x`. For a result, the two differ. */
function isFinalParameter(owner: Definition, node: Node): boolean {
  if (node.kind !== "call" || calledName(node) !== "final") return false;
  const item = itemOf(owner)?.node;
  const [argument] = node.arguments;
  const names: string[] = [];
  if (item && "parameters" in item && item.parameters)
    visit(item.parameters, { "binding-pattern": ({ name }) => void names.push(name.text) });
  return argument?.kind === "path" && names.includes(lastNameOf(argument) ?? "");
}

/** The first segment that is no module. A name such as `Result` keeps the module of std that it comes from. */
function startAfterModules(codebase: Codebase, { file }: Definition, path: Path): { token: number; word: string } {
  const resolver = codebase.shared(resolverOf);
  const names = segmentNames(path);
  for (const [index, { name, first: token }] of path.segments.entries()) {
    const isLast = index === path.segments.length - 1;
    if (isLast && !SHARED_NAMES.has(name)) return { token, word: name };
    const prefix = names.slice(0, index + 1 + Number(path.isGlobal));
    const { status, modules, externalPaths } = resolver.resolve(file, path.start, prefix, "type");
    const [crate = "", ...rest] = (status === "external" ? externalPaths[0] : undefined) ?? [];
    const isStandard = STANDARD_CRATES.has(crate);
    const isModule = modules.length > 0 || ((isStandard || AMBIENT_CRATES.has(crate)) && MODULE_NAME.test(name));
    if (isLast || !isModule) return { token, word: isStandard && SHARED_NAMES.has(name) ? rest.join("::") : name };
  }
  return { token: path.first, word: "" };
}
