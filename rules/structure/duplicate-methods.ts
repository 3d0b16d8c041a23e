import {
  REFERENCE_FACTS,
  append,
  cfgKey,
  conditionsOf,
  crateRule,
  definitionsOf,
  delegatesAsMethod,
  delegatesThrough,
  delegationOf,
  dialectFact,
  functionsAmong,
  haveSameConditions,
  implementsStandardTrait,
  implsOf,
  isByValue,
  nameOf,
  needsNoMoreThan,
  normalizedBodyOf,
  onlyDefinition,
  signatureOf,
  type Codebase,
  type CrateReport,
  type Definition,
  type Fix,
  type Impl,
} from "../../src/rule-api.js";
import { redirectUses } from "./shared/call-sites.js";
import { distinctEdits } from "./shared/imports.js";
import { mergeInto } from "./shared/merge.js";

interface Method {
  readonly method: Definition;
  readonly impl: Impl;
}

const STACK =
  "pub struct Stack(Vec<u8>);\n\nimpl Stack {\n    pub fn size(&self) -> usize {\n        self.0.len()\n    }\n}";

export default crateRule({
  id: "duplicate-methods",
  group: "structure",
  aliases: ["duplicate-method-call-sites"],
  fix: "unsafe",
  summary: "A public free function with the name of a method in the same module, or a method that is defined twice.",
  explanation: `One operation should have one spelling. Methods of standard traits are exempt, so \`default\` or \`from_str\` may be both. A name that repeats in one trait, or in inherent impls with the same header, is reported unless \`cfg\`s tell the two apart.

The fix applies where the function only calls the method, or has the same body, and their signatures agree. It deletes the function and its imports, moves its comments to the method, and rewrites every use in every file or none: \`f(&x, y)\` becomes \`x.f(y)\`, and other uses \`Type::f\`. It is unsafe because callers outside the project break. A contract, or a use in a macro's definition, a doc example or with type arguments, rules it out.`,
  help: "keep the method, and call that",
  example: { bad: `${STACK}\n\npub fn size(stack: &Stack) -> usize {\n    stack.size()\n}`, good: STACK },
  needs: [...REFERENCE_FACTS, dialectFact],
  check({ codebase, isTarget, report }) {
    const definitions = codebase.shared(definitionsOf);
    for (const file of codebase.files) {
      if (!isTarget(file.path)) continue;
      const modules = definitions.in(file).filter(({ symbol }) => symbol.kind === "mod" && !symbol.inMacro);
      for (const items of [definitions.rootsOf(file), ...modules.map(({ children }) => children)]) {
        freeNamesakes(codebase, items).forEach(report);
        redefinitions(codebase, items).forEach(report);
      }
    }
  },
});

function freeNamesakes(codebase: Codebase, items: readonly Definition[]): CrateReport[] {
  const functions = functionsAmong(items).filter(({ symbol }) => symbol.visibility === "pub");
  if (functions.length === 0) return [];
  const byName = new Map<string, Method[]>();
  for (const impl of items.flatMap((item) => codebase.shared(implsOf).of(item) ?? [])) {
    if (implementsStandardTrait(impl)) continue;
    for (const method of functionsAmong(impl.members)) append(byName, method.symbol.name, { method, impl });
  }
  return functions.flatMap((free) => {
    const methods = byName.get(free.symbol.name) ?? [];
    const [same, ...others] = methods.filter((method) => duplicates(codebase, free, method));
    const shown = (same ?? methods[0])?.impl.definition.symbol.type;
    if (!shown) return [];
    const method = `${shown.path.at(-1) ?? shown.text}::${free.symbol.name}`;
    return {
      ...nameOf(free),
      message: `the function \`${free.symbol.name}\` ${same ? "repeats" : "has the name of"} the method \`${method}\``,
      help: same ? undefined : "keep one of them, or rename one",
      fix: same && others.length === 0 ? replace(codebase, free, same) : undefined,
    };
  });
}

function duplicates(codebase: Codebase, free: Definition, { method, impl }: Method): boolean {
  if (signatureOf(free, undefined) !== signatureOf(method, impl)) return false;
  const delegates =
    (delegatesAsMethod(free) && method.symbol.receiver !== undefined) ||
    delegatesThrough(codebase, free, impl.type) ||
    delegatesThrough(codebase, free, impl.trait);
  if (delegates) return delegationOf(free)?.isExact ?? false;
  return free.symbol.hasBody && normalizedBodyOf(free) === normalizedBodyOf(method) && needsNoMoreThan(method, free);
}

function replace(codebase: Codebase, free: Definition, { method, impl }: Method): Fix | undefined {
  if (free.symbol.name === "main") return undefined;
  const { type } = impl.definition.symbol;
  const { visibility } = (impl.trait ? onlyDefinition(impl.trait) : method)?.symbol ?? {};
  if (!type || !isByValue(type) || impl.type.generic || visibility !== "pub") return undefined;
  if (!haveSameConditions(codebase, free, method) || free.symbol.verified !== method.symbol.verified) return undefined;
  // The trait may put a precondition on the method, which the function's callers never had to prove.
  if (impl.trait && method.symbol.verified && !delegationOf(free)) return undefined;
  const merged = mergeInto(free, method, false);
  const redirected = merged && redirectUses(codebase, free, method, impl);
  return redirected && { safe: false, edits: distinctEdits([...merged, ...redirected], free.file.path) };
}

function redefinitions(codebase: Codebase, items: readonly Definition[]): CrateReport[] {
  const namesakes = new Map<string, Definition[]>();
  for (const { symbol, index, children } of items) {
    if (symbol.kind !== "trait" && symbol.kind !== "impl") continue;
    const isInherent = symbol.kind === "impl" && !symbol.target;
    const owner = isInherent ? JSON.stringify([symbol.generics, symbol.type?.text]) : index;
    for (const method of functionsAmong(children)) append(namesakes, `${owner} ${method.symbol.name}`, method);
  }
  return [...namesakes.values()].flatMap((methods) => {
    const firsts = new Map<string, Definition>();
    return (methods.length > 1 ? methods : []).flatMap((method) => {
      const conditions = cfgKey(conditionsOf(codebase, method));
      const first = firsts.get(conditions);
      if (!first) firsts.set(conditions, method);
      const message = `\`${method.symbol.name}\` is already defined for \`${method.parent?.symbol.name ?? ""}\``;
      return first
        ? { ...nameOf(method), message, help: `remove this one, or the one on line ${first.symbol.line}` }
        : [];
    });
  });
}
