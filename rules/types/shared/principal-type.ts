/** Guesses the type that a module without one of its own works on. */
import { readBindings, splitAtCommas, tagSet, type Item, type Span, type Tokens } from "../../../src/rule-api.js";
import { functionsOf } from "./module-shape.js";

export interface PrincipalType {
  readonly text: string;
  /** The parameters that an alias of it must declare. */
  readonly parameters: readonly string[];
}

const REFERENCE = tagSet("&", "&&", "mut", "<lifetime>");
/** What an alias cannot hold, or could only with bounds or lifetimes. */
const NOT_IN_ALIAS = tagSet("Self", "impl", "_", "&", "&&", "<lifetime>", "as");

/** The type of a trait impl, or else of the first parameter of a trait's function. */
export function principalType(tokens: Tokens, items: readonly Item[]): PrincipalType | undefined {
  for (const impl of items) {
    const found = impl.kind === "impl" && impl.target && impl.type && aliasable(tokens, impl.type, [impl]);
    if (found) return found;
  }
  for (const trait of items.filter(({ kind }) => kind === "trait")) {
    for (const declared of functionsOf(trait)) {
      const parameter = readBindings(tokens, declared.params).find(({ isSelf }) => !isSelf);
      const found = parameter && aliasable(tokens, parameter.type, [trait, declared]);
      if (found) return found;
    }
  }
  return undefined;
}

function aliasable(tokens: Tokens, type: Span, owners: readonly Item[]): PrincipalType | undefined {
  const { last } = type;
  let { first } = type;
  while (tokens.isIn(first, REFERENCE)) first++;
  if (first > last || tokens.find(NOT_IN_ALIAS, first, last + 1) <= last) return undefined;
  const declarations = parameterDeclarations(tokens, owners);
  const parameters = new Set<string>();
  for (let index = first; index <= last; index++) {
    const declaration = declarations.get(tokens.name(index));
    if (declaration === undefined) continue;
    if (first === last || tokens.tag(index + 1) === "::") return undefined;
    parameters.add(declaration);
  }
  return { text: tokens.display({ first, last }), parameters: [...parameters] };
}

function parameterDeclarations(tokens: Tokens, owners: readonly Item[]): Map<string, string> {
  const parameters = owners.flatMap(({ generics }) => (generics ? splitAtCommas(tokens, generics, "types") : []));
  return new Map(
    parameters.map(({ first }) =>
      tokens.tag(first) === "const"
        ? [tokens.name(first + 1), tokens.display({ first, last: first + 3 })]
        : [tokens.name(first), tokens.text(first)],
    ),
  );
}
