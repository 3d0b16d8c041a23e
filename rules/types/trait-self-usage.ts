import {
  STANDARD_CONSTRUCTORS,
  containsType,
  crateRule,
  functionsAmong,
  implementsStandardTrait,
  implsOf,
  isByValue,
  nameOf,
  onlyDefinition,
  readable,
  resolverOf,
  substitute,
  typeArguments,
  type Codebase,
  type Definition,
  type Impl,
} from "../../src/rule-api.js";

export default crateRule({
  id: "trait-self-usage",
  group: "types",
  summary: "A trait method that returns the implementing type by name instead of `Self`.",
  explanation: `A trait that names its one implementing type in a result cannot be implemented sensibly for a second. An impl that spells out its type where the trait says \`Self\` hides that the two agree.

In a trait, a required method is reported when the trait has a single impl and the result holds exactly that impl's type. In an impl, a method is reported when the trait declares its result with \`Self\`. The same type with other arguments, such as the \`Stack<U>\` of a \`map\`, is exempt.

A trait that is used as \`dyn Trait\` needs \`where Self: Sized\` on a method that returns \`Self\`.`,
  help: "write `Self`",
  example: {
    bad: "struct Stack;\ntrait Empty {\n    fn empty() -> Stack;\n}\n\nimpl Empty for Stack {\n    fn empty() -> Stack {\n        Stack\n    }\n}",
    good: "struct Stack;\ntrait Empty {\n    fn empty() -> Self;\n}\n\nimpl Empty for Stack {\n    fn empty() -> Self {\n        Stack\n    }\n}",
  },
  needs: [],
  check({ codebase, report }) {
    for (const impl of codebase.shared(implsOf).all) {
      const { type, inMacro } = impl.definition.symbol;
      if (!impl.trait || !type || inMacro || !isByValue(type) || type.text === "Self" || impl.type.generic) continue;
      const shown = readable(type.text);
      for (const method of spelledInImpl(impl, type.text)) {
        const message = `\`${method.symbol.name}\` returns \`${shown}\` where its trait says \`Self\``;
        report({ ...nameOf(method), message });
      }
      for (const method of spelledInTrait(codebase, impl)) {
        const message = `\`${method.symbol.name}\` returns \`${shown}\`, the only type that implements this trait`;
        report({ ...nameOf(method), message });
      }
    }
  },
});

function returns({ symbol }: Definition, type: string): boolean {
  return containsType(symbol.type?.text ?? "", type);
}

function spelledInImpl(impl: Impl, type: string): Definition[] {
  const spelled = functionsAmong(impl.members).filter((method) => returns(method, type) && !returns(method, "Self"));
  if (spelled.length === 0) return [];
  const declared = (impl.trait && onlyDefinition(impl.trait))?.children ?? [];
  const withSelf = implementsStandardTrait(impl)
    ? STANDARD_CONSTRUCTORS
    : new Set(declared.filter((method) => returns(method, "Self")).map(({ symbol }) => symbol.name));
  return spelled.filter(({ symbol }) => withSelf.has(symbol.name));
}

function spelledInTrait(codebase: Codebase, impl: Impl): Definition[] {
  const [trait, type] = [impl.trait && onlyDefinition(impl.trait), onlyDefinition(impl.type)];
  if (!trait || !type || codebase.shared(implsOf).ofTrait(trait).length > 1) return [];
  const { type: written, target } = impl.definition.symbol;
  const given = target ? typeArguments(target) : [];
  const inImplTerms = new Map(trait.symbol.generics?.map(({ name }, position) => [name, given[position] ?? "_"]));
  const resolver = codebase.shared(resolverOf);
  if (!written || onlyDefinition(resolver.resolveType(trait, written)) !== type) return [];
  return functionsAmong(trait.children).filter(({ symbol }) => {
    const result = symbol.type?.text ?? "";
    if (symbol.hasBody || !result.includes(written.path.join("::"))) return false;
    // A method's own parameter may have the name of one of the impl's.
    const own = symbol.generics?.map(({ name }) => [name, "_"] as const) ?? [];
    return containsType(substitute(result, new Map([...inImplTerms, ...own])), written.text);
  });
}
