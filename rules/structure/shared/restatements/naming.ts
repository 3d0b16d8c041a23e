/** How code at a call site can name a type or see a trait. */
import {
  implsOf,
  isVisible,
  lineEndOf,
  onlyDefinition,
  publicPathsOf,
  resolverOf,
  type Codebase,
  type Definition,
  type Edit,
  type Module,
  type Scope,
} from "../../../../src/rule-api.js";
import type { Caller } from "./callers.js";
import { restatementsFact } from "./fact.js";

function leadsTo(codebase: Codebase, { owner, call }: Caller, path: readonly string[], target: Definition): boolean {
  return onlyDefinition(codebase.shared(resolverOf).resolve(owner.file, call.start, path, "type")) === target;
}

export function isNameInScope(codebase: Codebase, caller: Caller, target: Definition): boolean {
  return leadsTo(codebase, caller, [target.symbol.name], target);
}

/** A path from a crate's root to the type or trait, every step of which the caller may see. */
export function fullPath(codebase: Codebase, caller: Caller, target: Definition): string | undefined {
  const resolver = codebase.shared(resolverOf);
  const { name, visibility, start } = target.symbol;
  const home = resolver.scopesAt(target.file, start)[0]?.module;
  const viewer = resolver.scopesAt(caller.owner.file, caller.call.start)[0]?.module;
  if (!home || !viewer) return undefined;
  const exported = codebase.shared(publicPathsOf).named(home.crate, name);
  const paths = exported.filter(({ definition }) => definition === target).map(({ path }) => path);
  if (isVisible(visibility, home, viewer) && canEnter(home, viewer)) paths.push([...home.path.slice(1), name]);
  const root = (viewer.crate.host ?? viewer.crate) === home.crate ? "crate" : home.crate.name;
  return paths
    .map((path) => [root, ...path])
    .find((path) => leadsTo(codebase, caller, path, target))
    ?.join("::");
}

function canEnter({ parent, declaration }: Module, viewer: Module): boolean {
  return !parent || (isVisible(declaration?.symbol.visibility ?? "", parent, viewer) && canEnter(parent, viewer));
}

function seesTrait(codebase: Codebase, caller: Caller, trait: Definition): boolean {
  const resolver = codebase.shared(resolverOf);
  const { owner, call } = caller;
  if (codebase.shared(implsOf).of(owner.parent)?.trait?.definitions.includes(trait)) return true;
  for (let scope: Scope | undefined = resolver.scopesAt(owner.file, call.start)[0]; scope; scope = scope.outer) {
    if (scope.unnamed.some((entry) => onlyDefinition(resolver.lookup.members.import(entry, "type")) === trait))
      return true;
  }
  return isNameInScope(codebase, caller, trait);
}

/** The import that lets the caller see the trait: no edit if it does already, and undefined if it cannot. */
export function importTrait(codebase: Codebase, caller: Caller, trait: Definition): Edit[] | undefined {
  if (seesTrait(codebase, caller, trait)) return [];
  const { file } = caller.owner;
  let module = caller.owner.parent;
  while (module && module.symbol.kind !== "mod") module = module.parent;
  const start = codebase.fact(restatementsFact, file).importLines.get(module?.index ?? -1);
  const path = fullPath(codebase, caller, trait);
  if (start === undefined || path === undefined) return undefined;
  const indent = /^[ \t]*/.exec(file.text.slice(start, start + 200))?.[0] ?? "";
  const [first] = module?.children ?? codebase.shared(resolverOf).definitions.rootsOf(file);
  const lineEnds = lineEndOf(file.text).repeat(first?.symbol.kind === "use" ? 1 : 2);
  return [{ path: file.path, start, end: start, text: `${indent}use ${path} as _;${lineEnds}` }];
}

/** Many calls in a module ask for the same import. An edit in the finding's own file needs no path. */
export function distinctEdits(edits: readonly Edit[], ownPath: string): Edit[] {
  const local = edits.map(({ path, ...edit }) => (path === undefined || path === ownPath ? edit : { path, ...edit }));
  return [...new Map(local.map((edit) => [JSON.stringify(edit), edit])).values()];
}
