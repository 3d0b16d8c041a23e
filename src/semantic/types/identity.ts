/** Keys that are equal for one type or trait, however it is spelled or imported. */
import { segmentNames } from "../../syntax/tree/text.js";
import type { Definition } from "../names/definitions.js";
import { onlyDefinition, type Resolution } from "../names/resolution.js";
import type { Resolver } from "../names/resolver.js";
import { STANDARD_CRATES } from "../std/crates.js";
import { typeNodes, withReplacements } from "./type-refs.js";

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
export function headerKey(resolver: Resolver, impl: Definition, text: string): string {
  const parameters = new Map<string, number>();
  const keyOf = (path: readonly string[]): string => {
    const written = resolver.resolve(impl.file, impl.symbol.nameStart, path, "type");
    if (!written.generic) return resolutionKey(throughRenamings(resolver, written)) ?? unresolvedKey(impl, path);
    const { name } = written.generic.parameter;
    if (!parameters.has(name)) parameters.set(name, parameters.size);
    return [`$${String(parameters.get(name))}`, ...written.rest].join("::");
  };
  const replacements = typeNodes(text).flatMap((node) => {
    const { start } = node;
    if (node.kind === "lifetime") return { start, end: node.end, text: "" };
    const tail = node.kind === "path" && !node.qualifier ? node.segments.at(-1) : undefined;
    if (node.kind !== "path" || !tail || node.segments.some((each) => each !== tail && each.arguments.length > 0))
      return [];
    return { start, end: text.indexOf(tail.name, tail.start) + tail.name.length, text: keyOf(segmentNames(node)) };
  });
  return withReplacements(text, replacements).replaceAll(" ", "");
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
