/** All that a scope's globs open, directly or through the globs of what they open. */
import type { Definition } from "./definitions.js";
import type { Module } from "./module-tree.js";
import type { Resolution } from "./resolution.js";
import { isVisible, type Import, type Scope } from "./scope.js";
import type { Scopes } from "./scopes.js";

export interface Opened {
  readonly scope: Scope;
  /** The modules that must be allowed to see an item for it to come through. */
  readonly viewers: readonly Module[];
}

export interface GlobReach {
  /** The scope itself comes first. */
  readonly opened: readonly Opened[];
  readonly enums: readonly Definition[];
  readonly externalPaths: readonly (readonly string[])[];
  /** Equal for equal `externalPaths`. */
  readonly externalKey: string;
  readonly macroCalls: readonly Definition[];
  /** Whether a glob leads to something unknown, or to a file that was not read in full. */
  readonly isOpen: boolean;
}

/**
 * A glob that leads nowhere may come through any outside glob, so the guesses would double with each such glob. Past
 * this many, it adds only one.
 */
const MOST_GUESSES = 32;

/** The globs of a scope for which `stopsAt` holds are not followed. */
export function globReach(
  start: Scope,
  scopes: Scopes,
  targetOf: (glob: Import) => Resolution,
  stopsAt?: (opened: Opened) => boolean,
): GlobReach {
  const opened: Opened[] = [{ scope: start, viewers: [] }];
  const seen = new Set([start]);
  const enums = new Set<Definition>();
  const externalPaths = new Map<string, readonly string[]>();
  const macroCalls: Definition[] = [];
  let isOpen = false;
  // An array's iterator also visits what is added on the way.
  for (const each of opened) {
    if (stopsAt?.(each)) continue;
    const { scope, viewers } = each;
    isOpen ||= !scope.module.isComplete;
    for (const call of scope.macroCalls) macroCalls.push(call);
    for (const glob of scope.globs) {
      if (!viewers.every((viewer) => isVisible(glob.item.symbol.visibility, scope.module, viewer))) continue;
      const target = targetOf(glob);
      for (const module of target.modules) {
        const next = scopes.of(module);
        if (!seen.has(next)) opened.push({ scope: next, viewers: [start.module, scope.module] });
        seen.add(next);
      }
      for (const definition of target.definitions) if (definition.symbol.variants) enums.add(definition);
      const isGuess = target.status === "unknown";
      for (const path of target.externalPaths) {
        externalPaths.set(path.join("::"), path);
        if (isGuess && externalPaths.size >= MOST_GUESSES) break;
      }
      isOpen ||= target.isOpen;
    }
  }
  const externalKey = [...externalPaths.keys()].join();
  return { opened, enums: [...enums], externalPaths: [...externalPaths.values()], externalKey, macroCalls, isOpen };
}
