/**
 * What vstd and Verus's own crates export, for a project that is read without their source. `scripts/vstd-table.ts`
 * makes the table from one version, so a name that it lacks may still exist in another.
 */
import { perhapsExternal, type Resolution } from "../names/resolution.js";
import { PRELUDE_PATHS } from "./prelude.js";
import { isStandardTraitName } from "./traits.js";
import table from "./vstd-table.json" with { type: "json" };

/** Each list of names is one string with spaces between them. */
export interface VstdTable {
  readonly version: string;
  /** By path, with what their globs re-export. */
  readonly modules: Readonly<Record<string, ModuleRecord>>;
  /** By name. The macros of a procedural crate share one entry under the crate's name. */
  readonly macros: Readonly<Record<string, MacroRecord>>;
}

export interface ModuleRecord {
  /** Types, values and modules. */
  readonly items?: string;
  /** With their methods, constants and types. */
  readonly traits?: Readonly<Record<string, string>>;
  readonly macros?: string;
  /** Set where macros declare more: `items` if none of it is a trait or an import, and else `traits`. */
  readonly unlisted?: string;
}

/** What a macro's expansion looks up at the call, beyond the words in its arguments. */
export interface MacroNeeds {
  readonly names?: string;
  /** Methods, for which a trait may have to be in scope. */
  readonly members?: string;
  /** Whether it puts an argument after a `.` or `::`. */
  readonly completesPaths?: boolean;
}

export interface MacroRecord extends MacroNeeds {
  /** The procedural crates whose needs come on top. */
  readonly crates?: string;
}

export interface VstdModule {
  /** All that a glob of it supplies, in any namespace. */
  readonly names: ReadonlySet<string>;
  /** With their methods, constants and types. */
  readonly traits: ReadonlyMap<string, readonly string[]>;
  readonly macros: ReadonlySet<string>;
  /** These two are false where macros declare more than the table lists. */
  readonly listsAllNames: boolean;
  readonly listsAllTraits: boolean;
}

const TABLE: VstdTable = table;
const split = (list = ""): string[] => (list === "" ? [] : list.split(" "));
const modules = new Map<string, VstdModule>();

/** Older versions name Verus's crates without `verus_`. */
function keyOf(path: readonly string[]): string {
  return path.join("::").replace(/^(?:builtin|state_machines)/, "verus_$&");
}

/** Whether the table describes the crate. */
export function isVerusCrate(name: string): boolean {
  return Object.hasOwn(TABLE.modules, keyOf([name]));
}

/** Whether the path leads into the prelude, or into the crate that the prelude re-exports whole. */
export function isVerusPrelude(path: readonly string[]): boolean {
  return /^(?:vstd::prelude|verus_builtin)(?:$|::)/.test(keyOf(path));
}

/** The module at a path such as `vstd::prelude`. */
export function vstdModule(path: readonly string[]): VstdModule | undefined {
  const key = keyOf(path);
  const record = Object.hasOwn(TABLE.modules, key) ? TABLE.modules[key] : undefined;
  if (!record) return undefined;
  let module = modules.get(key);
  if (!module) {
    const traits = new Map(Object.entries(record.traits ?? {}).map(([name, members]) => [name, split(members)]));
    const macros = new Set(split(record.macros));
    const names = new Set([...split(record.items), ...traits.keys(), ...macros]);
    module = { names, traits, macros, listsAllNames: !record.unlisted, listsAllTraits: record.unlisted !== "traits" };
    modules.set(key, module);
  }
  return module;
}

/** The members of the trait at this path. */
export function vstdTraitMembers(path: readonly string[]): readonly string[] | undefined {
  return vstdModule(path.slice(0, -1))?.traits.get(path.at(-1) ?? "");
}

/** Whether the path is known to name no trait. Traits are capitalised, and an enum's variants follow its name. */
export function isVstdNonTrait(path: readonly string[]): boolean {
  const name = path.at(-1) ?? "";
  if (path.length < 2 || !isVerusCrate(path[0] ?? "") || vstdTraitMembers(path)) return false;
  const isVariant = /^\p{Lu}/u.test(path.at(-2) ?? "") && vstdModule(path.slice(0, -2))?.names.has(path.at(-2) ?? "");
  return /^\p{Ll}/u.test(name) || isVariant === true || vstdModule(path.slice(0, -1))?.names.has(name) === true;
}

export function isVstdMacro(path: readonly string[]): boolean {
  return vstdModule(path.slice(0, -1))?.macros.has(path.at(-1) ?? "") === true;
}

/** Undefined for a path that is no macro, and for a macro that makes up names, which may need anything. */
export function vstdMacroNeeds(path: readonly string[]): MacroNeeds[] | undefined {
  const record = isVstdMacro(path) ? TABLE.macros[path.at(-1) ?? ""] : undefined;
  return record && [record, ...split(record.crates).flatMap((crate) => TABLE.macros[crate] ?? [])];
}

/** The resolver guesses that any outside glob may supply a name. This drops the guesses that the table rules out. */
export function withoutVstdGuesses(resolution: Resolution): Resolution {
  const { status, definitions, generic, externalPaths, isOpen } = resolution;
  if (status !== "unknown" || definitions.length > 0 || generic) return resolution;
  const mayExist = (path: readonly string[]): boolean => {
    const [module, name = ""] = [vstdModule(path.slice(0, -1)), path.at(-1)];
    // What vstd's macros declare has the name of no standard trait, and of nothing in std's prelude.
    return (
      !module ||
      module.names.has(name) ||
      !(module.listsAllNames || PRELUDE_PATHS.has(name) || isStandardTraitName(name))
    );
  };
  return perhapsExternal(externalPaths.filter(mayExist), isOpen);
}

/** The members of the trait, if it is certainly one of vstd's. */
export function vstdMembersOf(trait: Resolution): readonly string[] | undefined {
  const { definitions, externalPaths, isOpen } = withoutVstdGuesses(trait);
  const members = externalPaths.map(vstdTraitMembers);
  const isKnown = !isOpen && definitions.length === 0 && members.length > 0 && !members.includes(undefined);
  return isKnown ? members.flatMap((each) => each ?? []) : undefined;
}
