/** The changes to imports that removing a function calls for. */
import {
  append,
  definitionsOf,
  fullPath,
  hasCommentWithin,
  isFound,
  itemLineStart,
  itemOf,
  lineEndOf,
  ownLineStart,
  resolverOf,
  seesTrait,
  sourceOf,
  type Caller,
  type Codebase,
  type Definition,
  type Edit,
  type ImportLeaf,
  type Item,
  type SourceFile,
} from "../../../src/rule-api.js";

interface ImportSite {
  readonly item: Definition;
  readonly leaf: ImportLeaf;
}

/** The import that lets the caller see the trait: no edit if it does already, and undefined if it cannot. */
export function importTrait(codebase: Codebase, caller: Caller, trait: Definition): Edit[] | undefined {
  if (seesTrait(codebase, caller, trait)) return [];
  const { file } = caller.owner;
  let module = caller.owner.parent;
  while (module && module.symbol.kind !== "mod") module = module.parent;
  const source = sourceOf(file);
  const items = (module ? itemOf(module)?.children : source.outline.roots) ?? [];
  const item = items.find((each) => lineAbove(source, each) !== undefined);
  const start = item && lineAbove(source, item);
  const path = fullPath(codebase, caller, trait);
  if (start === undefined || path === undefined) return undefined;
  const indent = /^[ \t]*/.exec(file.text.slice(start, start + 200))?.[0] ?? "";
  const lineEnds = lineEndOf(file.text).repeat(item?.kind === "use" ? 1 : 2);
  return [{ path: file.path, start, end: start, text: `${indent}use ${path} as _;${lineEnds}` }];
}

/** Where a line can go above an item, and outside any `verus!` around it. */
function lineAbove(source: SourceFile, item: Item): number | undefined {
  let { wrapper } = item;
  while (wrapper?.outer) wrapper = wrapper.outer;
  return itemLineStart(source, wrapper ?? item);
}

/** Many calls in a module ask for the same import. An edit in the finding's own file needs no path. */
export function distinctEdits(edits: readonly Edit[], ownPath: string): Edit[] {
  const local = edits.map(({ path, ...edit }) => (path === undefined || path === ownPath ? edit : { path, ...edit }));
  return [...new Map(local.map((edit) => [JSON.stringify(edit), edit])).values()];
}

/** The imports by name, under the name that their path ends in. */
function importsByName(codebase: Codebase): Map<string | undefined, ImportSite[]> {
  const sites = new Map<string | undefined, ImportSite[]>();
  for (const item of codebase.shared(definitionsOf).all) {
    for (const leaf of item.symbol.kind === "use" ? (item.symbol.leaves ?? []) : []) {
      if (leaf.form === "name") append(sites, leaf.path.at(-1), { item, leaf });
    }
  }
  return sites;
}

/** The imports of a function, also those through an alias of it. */
function importsOf(codebase: Codebase, free: Definition): ImportSite[] {
  const resolver = codebase.shared(resolverOf);
  const sites: ImportSite[] = [];
  const names = new Set([free.symbol.name]);
  // A set's iterator also visits what is added on the way.
  for (const name of names) {
    for (const site of codebase.shared(importsByName).get(name) ?? []) {
      if (!resolver.resolveImport(site.item.file, site.leaf, "value").definitions.includes(free)) continue;
      sites.push(site);
      names.add(site.leaf.alias ?? name);
    }
  }
  return sites;
}

/** The edits that remove each import of a function; undefined for an import that must stay. */
export function removeImports(codebase: Codebase, free: Definition): (Edit[] | undefined)[] {
  return importsOf(codebase, free).map((site) => removeImport(codebase, site));
}

function removeImport(codebase: Codebase, { item: { file, symbol }, leaf }: ImportSite): Edit[] | undefined {
  const resolver = codebase.shared(resolverOf);
  const importsMore = (["type", "macro"] as const).some((space) => isFound(resolver.resolveImport(file, leaf, space)));
  const { text, path } = file;
  if (importsMore || symbol.inMacro || hasCommentWithin(sourceOf(file), symbol)) return undefined;
  if (symbol.leaves?.length !== 1) {
    const comma = /^\s*,\s*/.exec(text.slice(leaf.end, symbol.end))?.[0] ?? "";
    return [{ path, start: leaf.start, end: leaf.end + comma.length, text: "" }];
  }
  const start = ownLineStart(text, symbol.start);
  const lineEnd = /^[ \t]*\r?\n/.exec(text.slice(symbol.end, symbol.end + 200))?.[0];
  if (start === undefined || lineEnd === undefined) return [{ path, start: symbol.start, end: symbol.end, text: "" }];
  // A doc comment above it would pass to the next item.
  const above = text.slice(text.lastIndexOf("\n", start - 2) + 1, start).trim();
  if (above.startsWith("///") || above.endsWith("*/")) return undefined;
  return [{ path, start, end: symbol.end + lineEnd.length, text: "" }];
}
