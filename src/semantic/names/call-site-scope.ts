/** How code at a call site can name a type or see a trait. */
import type { Caller } from "../calls/callers.js";
import type { Codebase } from "../codebase.js";
import type { Definition } from "./definitions.js";
import { implsOf } from "./impls.js";
import type { Module } from "./module-tree.js";
import { publicPathsOf } from "./public-paths.js";
import { onlyDefinition } from "./resolution.js";
import { resolverOf } from "./resolver.js";
import { isVisible, type Scope } from "./scope.js";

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

export function seesTrait(codebase: Codebase, caller: Caller, trait: Definition): boolean {
  const resolver = codebase.shared(resolverOf);
  const { owner, call } = caller;
  if (codebase.shared(implsOf).of(owner.parent)?.trait?.definitions.includes(trait)) return true;
  for (let scope: Scope | undefined = resolver.scopesAt(owner.file, call.start)[0]; scope; scope = scope.outer) {
    if (scope.unnamed.some((entry) => onlyDefinition(resolver.lookup.members.import(entry, "type")) === trait))
      return true;
  }
  return isNameInScope(codebase, caller, trait);
}
