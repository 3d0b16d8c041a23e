import {
  crateRule,
  impliedBoundsOf,
  listed,
  methodTwinsOf,
  nameOf,
  readable,
  substitute,
  traitNameOf,
  typeArguments,
  writtenBounds,
  writtenBoundsFact,
  type Codebase,
  type Definition,
  type Impl,
} from "../../src/rule-api.js";

interface Requirements {
  /** The parameters that can be compared, by position in the type or in the function's generics. */
  readonly positions: ReadonlySet<string>;
  readonly written: readonly { readonly key: string; readonly position: string; readonly shown: string }[];
  /** The keys of what is written or implied. */
  readonly held: ReadonlySet<string>;
}

export default crateRule({
  id: "trait-bound-mismatches",
  group: "types",
  summary: "An inherent method and a trait impl's method of the same name that ask for different bounds.",
  explanation: `Which of the two a call reaches then depends on the type's arguments, and neither can simply call the other. Usually one was changed and the other forgotten.

The bounds of the impl and of the method count together. Parameters are matched by position, so their names may differ, and a bound that a supertrait implies counts as present. Lifetimes, and bounds on anything but a type parameter, are not compared.`,
  help: "give both the same bounds, or keep only one of the methods",
  example: {
    bad: "struct Cell<T>(T);\ntrait Reset {\n    fn reset(&mut self);\n}\n\nimpl<T: Default + Copy> Cell<T> {\n    fn reset(&mut self) {}\n}\n\nimpl<T: Default> Reset for Cell<T> {\n    fn reset(&mut self) {}\n}",
    good: "struct Cell<T>(T);\ntrait Reset {\n    fn reset(&mut self);\n}\n\nimpl<T: Default> Cell<T> {\n    fn reset(&mut self) {}\n}\n\nimpl<T: Default> Reset for Cell<T> {\n    fn reset(&mut self) {}\n}",
  },
  needs: [writtenBoundsFact],
  check({ codebase, isTarget, report }) {
    const reported = new Set<Definition>();
    for (const { inherent, inherentImpl, traitMethod, traitImpl, isProvided } of codebase.shared(methodTwinsOf)) {
      if (isProvided || reported.has(inherent) || !isTarget(inherent.file.path)) continue;
      const comparesOwn = inherent.symbol.generics?.length === traitMethod.symbol.generics?.length;
      const here = requirementsOf(codebase, inherentImpl, inherent, comparesOwn);
      const there = requirementsOf(codebase, traitImpl, traitMethod, comparesOwn);
      const [onlyHere, onlyThere] = [beyond(here, there), beyond(there, here)];
      const twin = `\`${traitNameOf(traitImpl)}::${inherent.symbol.name}\``;
      const differences = [
        ...(onlyHere.length > 0 ? [`only the inherent method has ${listed(onlyHere)}`] : []),
        ...(onlyThere.length > 0 ? [`only the trait impl has ${listed(onlyThere)}`] : []),
      ];
      if (differences.length === 0) continue;
      reported.add(inherent);
      report({
        ...nameOf(inherent),
        message: `the bounds differ from those of ${twin}: ${differences.join(", and ")}`,
        chain: [{ ...nameOf(traitMethod), message: `${twin} is implemented here` }],
      });
    }
  },
});

function requirementsOf(
  codebase: Codebase,
  { definition }: Impl,
  method: Definition,
  comparesOwn: boolean,
): Requirements {
  const implications = codebase.shared(impliedBoundsOf);
  const { type, generics } = definition.symbol;
  const renamed = new Map<string, string>();
  for (const [position, argument] of (type ? typeArguments(type) : []).entries()) {
    if (generics?.some(({ name }) => name === argument)) renamed.set(argument, `$type${String(position)}`);
  }
  for (const [position, { name }] of (comparesOwn ? (method.symbol.generics ?? []) : []).entries()) {
    renamed.set(name, `$own${String(position)}`);
  }
  const held = new Set<string>();
  const written = [definition, method].flatMap((owner) =>
    writtenBounds(codebase, owner).flatMap((each) => {
      if (!renamed.has(each.subject)) return [];
      const position = substitute(each.subject, renamed);
      const bound = implications.read(owner, each, renamed);
      for (const key of [bound.key, ...implications.impliedBy(bound)]) held.add(`${position}: ${key}`);
      // Every parameter is `Sized` unless it says otherwise.
      if (bound.standard === "Sized") return [];
      return { key: `${position}: ${bound.key}`, position, shown: readable(`${each.subject}: ${each.text}`) };
    }),
  );
  return { positions: new Set(renamed.values()), written, held };
}

function beyond({ written }: Requirements, { positions, held }: Requirements): string[] {
  const extra = written.filter(({ key, position }) => positions.has(position) && !held.has(key));
  return [...new Set(extra.map(({ shown }) => shown))];
}
