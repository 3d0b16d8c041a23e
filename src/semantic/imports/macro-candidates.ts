/** The macros that a call may mean, those of other crates included. It errs towards too many. */
import { TRANSITIONS, WRAPPERS } from "../../syntax/known-macros.js";
import type { Codebase, CodebaseFile } from "../codebase.js";
import { macroResolverOf, type MacroResolver } from "../macros/resolution.js";
import type { Definition } from "../names/definitions.js";
import type { Crate } from "../names/module-tree.js";
import { external, isFound, type Resolution } from "../names/resolution.js";
import type { Resolver } from "../names/resolver.js";
import type { Import, Scope } from "../names/scope.js";
import { isInertAttribute } from "../std/attributes.js";
import { isBuiltInMacro, isMacroKnown, mayBeMacro } from "../std/known-macros.js";

export interface Candidates {
  readonly definitions: readonly Definition[];
  /** The paths of macros whose source is not at hand. */
  readonly outside: readonly (readonly string[])[];
  /** Whether it may be some other macro still. */
  readonly isOpen: boolean;
}

export interface CallSite {
  readonly file: CodebaseFile;
  readonly offset: number;
}

const NO_MACRO: Candidates = { definitions: [], outside: [], isOpen: false };

const isEmpty = ({ definitions, outside }: Candidates): boolean => definitions.length + outside.length === 0;

function candidatesOf({ definitions, externalPaths, isOpen }: Resolution): Candidates {
  return { definitions, outside: externalPaths.filter(mayBeMacro), isOpen };
}

function merged(all: readonly Candidates[]): Candidates {
  return {
    definitions: all.flatMap(({ definitions }) => definitions),
    outside: all.flatMap(({ outside }) => outside),
    isOpen: all.some(({ isOpen }) => isOpen),
  };
}

export class MacroCandidates {
  private readonly macroResolver: MacroResolver;
  private readonly resolver: Resolver;
  private readonly macroUses = new Map<Crate, Import[]>();

  constructor(codebase: Codebase) {
    this.macroResolver = codebase.shared(macroResolverOf);
    this.resolver = this.macroResolver.names;
  }

  /** `call` is as `Mentions.macros` gives it. */
  of(call: string, site: CallSite): Candidates {
    const isAttribute = call.startsWith("#");
    const written = isAttribute ? call.slice(1) : call;
    // The reader of attributes drops the path before these two.
    if (/^#verus_(?:spec|verify)$/.test(call)) return candidatesOf(external(["vstd", "prelude", written]));
    const path = written.split("::");
    if (isAttribute && path.length > 1 && isInertAttribute(written)) return NO_MACRO;
    const textual = isAttribute ? undefined : this.macroResolver.textual.at(site.file, site.offset, written);
    const inText = { ...NO_MACRO, definitions: textual?.definitions ?? [] };
    if (textual?.isCertain) return inText;
    const scopes = this.resolver.scopesAt(site.file, site.offset);
    const found = merged([
      inText,
      ...scopes.map((scope) =>
        path.length > 1
          ? candidatesOf(this.resolver.lookup.path(scope, path, "macro"))
          : (this.imported(scope, written) ?? this.ambient(scope, written, isAttribute)),
      ),
    ]);
    // The parser takes these for Verus's by name, and so does this where nothing else could supply them.
    if (isEmpty(found) && WRAPPERS.includes(written)) return candidatesOf(external(["vstd", "prelude", "verus"]));
    // An attribute that nothing could supply is a derive's helper, and `transition!` and its kin are syntax.
    const isSyntax = isAttribute ? path.length === 1 : TRANSITIONS.has(written);
    return isEmpty(found) && !isSyntax ? { ...found, isOpen: true } : found;
  }

  /** By name, or through a glob whose source is at hand. */
  private imported(scope: Scope | undefined, name: string): Candidates | undefined {
    if (!scope) return undefined;
    const { members } = this.resolver.lookup;
    const explicit = candidatesOf(members.withoutGlobs(scope, name, "macro"));
    if (!isEmpty(explicit) || explicit.isOpen) return explicit;
    // The resolver does not follow `use verus as other;` into an outside glob.
    const [original = name, ...rest] = scope.imported.get(name)?.[0]?.leaf.path ?? [];
    if (original !== name && rest.length === 0) {
      const renamed = this.ambient(scope, original, false);
      if (!isEmpty(renamed)) return renamed;
    }
    const resolution = members.named(scope, name, "macro");
    const found = candidatesOf(resolution);
    return isFound(resolution) && !isEmpty(found) ? found : this.imported(scope.outer, name);
  }

  /** From the language, from `#[macro_use] extern crate`, or through a glob of another crate. */
  private ambient(innermost: Scope, name: string, isAttribute: boolean): Candidates {
    if (isAttribute ? isInertAttribute(name) : TRANSITIONS.has(name)) return NO_MACRO;
    const { lookup, macros } = this.resolver;
    const { crate } = innermost.module;
    const linked = this.macroUsesOf(crate).map((entry) => {
      const { modules } = lookup.members.import(entry, "type");
      const inRoot = modules.map((root) =>
        candidatesOf(lookup.path(this.resolver.scopes.of(root), ["crate", name], "macro")),
      );
      return modules.length > 0 ? merged(inRoot) : candidatesOf(external([entry.item.symbol.name, name]));
    });
    // No `mod` places a detached file, so any macro of its crate may precede it.
    const unplaced = {
      ...NO_MACRO,
      definitions: crate.kind === "detached" && !isAttribute ? macros.namedIn(crate, name) : [],
    };
    // A glob cannot hide a built-in macro, since the name would be ambiguous.
    if (isBuiltInMacro(name))
      return { ...merged([candidatesOf(external(["std", name])), ...linked, unplaced]), isOpen: false };

    const globbed: Candidates[] = [];
    for (let scope: Scope | undefined = innermost; scope; scope = scope.outer)
      globbed.push(candidatesOf(lookup.members.named(scope, name, "macro")));
    const found = merged([...globbed, ...linked, unplaced]);
    // Two globs with different macros of one name would be ambiguous too, so a known one rules out the guesses.
    const known = found.outside.filter(isMacroKnown);
    return { ...found, outside: known.length > 0 ? known : found.outside, isOpen: found.isOpen && isEmpty(found) };
  }

  private macroUsesOf(crate: Crate): Import[] {
    let entries = this.macroUses.get(crate);
    if (!entries) {
      const { imported, unnamed } = this.resolver.scopes.of((crate.host ?? crate).root);
      entries = [...imported.values(), unnamed]
        .flat()
        .filter(({ item }) => item.symbol.kind === "extern-crate" && item.symbol.attributes?.includes("macro_use"));
      this.macroUses.set(crate, entries);
    }
    return entries;
  }
}
