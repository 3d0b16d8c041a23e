import {
  append,
  cfgKey,
  conditionsOf,
  crateRule,
  headerKey,
  implsOf,
  moduleTreeOf,
  nameOf,
  readable,
  resolutionKey,
  resolverOf,
  type Codebase,
  type Crate,
  type Definition,
  type Impl,
} from "../../src/rule-api.js";

export default crateRule({
  id: "single-trait-impl",
  group: "types",
  summary: "A trait that is implemented twice for one type.",
  explanation: `A trait's methods belong in one impl. The compiler rejects a second, but only in a configuration that is built, so the mistake can sit behind a \`cfg\` or in a file that is not yet part of the crate.

The trait's arguments, the type's arguments and the \`cfg\`s must all be the same, whatever the spelling: \`From<u8>\` and \`From<i8>\` are different traits. Impls in macros, and impls with \`default\` members that are meant to be specialized, are exempt.`,
  help: "merge the two impls",
  example: {
    bad: "struct Stack;\ntrait Marker {}\n\nimpl Marker for Stack {}\nimpl Marker for Stack {}",
    good: "struct Stack;\ntrait Marker {}\n\nimpl Marker for Stack {}",
  },
  needs: [],
  check({ codebase, report }) {
    for (const impls of [...traitImplsByCrate(codebase).values()].flatMap(groupsByTypeAndTrait)) {
      const firsts = new Map<string, Impl>();
      for (const impl of impls) {
        const { definition } = impl;
        const { target, type } = definition.symbol;
        if (!target || !type) continue;
        const header = headerKey(codebase.shared(resolverOf), definition, `${type.text}:${target.text}`);
        const key = [header, cfgKey(conditionsOf(codebase, definition))].join("\n");
        const first = firsts.get(key);
        if (!first) firsts.set(key, impl);
        else
          report({
            ...nameOf(definition),
            message: `\`${readable(target.text)}\` is already implemented for \`${readable(type.text)}\``,
            chain: [{ ...nameOf(first.definition), message: "the first impl is here" }],
          });
      }
    }
  },
});

/** The groups of impls with one type and trait, arguments aside. Most impls are in none, and need no closer look. */
function groupsByTypeAndTrait(impls: readonly Impl[]): Impl[][] {
  const groups = new Map<string, Impl[]>();
  for (const impl of impls) {
    const trait = (impl.trait && resolutionKey(impl.trait)) ?? impl.definition.symbol.target?.path.join("::");
    append(groups, `${resolutionKey(impl.type) ?? ""} ${trait ?? ""}`, impl);
  }
  return [...groups.values()].filter((group) => group.length > 1);
}

function isDefault({ symbol }: Definition): boolean {
  return symbol.modifiers?.includes("default") ?? false;
}

function traitImplsByCrate(codebase: Codebase): Map<Crate | undefined, Impl[]> {
  const tree = codebase.shared(moduleTreeOf);
  const byCrate = new Map<Crate | undefined, Impl[]>();
  for (const impl of codebase.shared(implsOf).all) {
    const { definition, trait, members } = impl;
    const isSpecializable = isDefault(definition) || members.some(isDefault);
    if (!trait || definition.symbol.inMacro || isSpecializable) continue;
    append(byCrate, tree.modulesOf(definition.file)[0]?.crate, impl);
  }
  return byCrate;
}
