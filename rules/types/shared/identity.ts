/** Keys that are equal for one type or trait, however it is spelled or imported. */
import {
  STANDARD_CRATES,
  isPathSegment,
  lex,
  onlyDefinition,
  resolverOf,
  type Codebase,
  type Definition,
  type Resolution,
  type Resolver,
} from "../../../src/rule-api.js";

export function definitionKey({ file, index }: Definition): string {
  return `${file.path}#${String(index)}`;
}

/** None where the resolver is unsure. */
export function resolutionKey({ status, definitions, externalPaths, rest }: Resolution): string | undefined {
  if (status === "local" && definitions.length === 1 && rest.length === 0)
    return definitionKey(definitions[0] as Definition);
  if (status === "local")
    return definitions.length > 0 ? [...definitions.map(definitionKey), ...rest].join("|") : undefined;
  if (status === "unknown") return undefined;
  return externalPaths
    .map(([crate = "", ...path]) => [STANDARD_CRATES.has(crate) ? "std" : crate, ...path].join("::"))
    .join("|");
}

/** A name that cannot be resolved still means one thing throughout its scope. */
function unresolvedKey(owner: Definition, path: readonly string[]): string {
  return `${owner.file.path}@${String(owner.symbol.block?.start ?? owner.parent?.index)}:${path.join("::")}`;
}

/** The key of types in an impl's header. Its parameters are numbered as they appear, and lifetimes are left out. */
export function headerKey(codebase: Codebase, impl: Definition, text: string): string {
  const resolver = codebase.shared(resolverOf);
  const tokens = lex(text);
  const parameters = new Map<string, number>();
  const parts: string[] = [];
  for (let index = 0; index < tokens.count; index++) {
    if (!isPathSegment(tokens, index)) {
      if (tokens.tag(index) !== "<lifetime>") parts.push(tokens.text(index));
      continue;
    }
    const path = [tokens.name(index)];
    while (tokens.tag(index + 1) === "::" && isPathSegment(tokens, index + 2)) path.push(tokens.name((index += 2)));
    const written = resolver.resolve(impl.file, impl.symbol.nameStart, path, "type");
    if (written.generic) {
      const { name } = written.generic.parameter;
      if (!parameters.has(name)) parameters.set(name, parameters.size);
      parts.push([`$${String(parameters.get(name))}`, ...written.rest].join("::"));
    } else {
      parts.push(resolutionKey(throughRenamings(resolver, written)) ?? unresolvedKey(impl, path));
    }
  }
  return parts.join(" ");
}

/** Follows `type A = B;`, but not `type A = B<u8>;`, whose arguments would be lost. */
function throughRenamings(resolver: Resolver, start: Resolution): Resolution {
  const seen = new Set<Definition>();
  let current = start;
  for (let alias = onlyDefinition(current); alias && !seen.has(alias); alias = onlyDefinition(current)) {
    seen.add(alias);
    const { kind, type, nameStart } = alias.symbol;
    if (kind !== "type" || !type || type.text !== type.path.join("::")) break;
    current = resolver.resolve(alias.file, nameStart, type.path, "type");
  }
  return current;
}
