import type { Generic } from "../symbols/symbol.js";
import type { Definition } from "./definitions.js";
import type { Module } from "./module-tree.js";

/** What a path means. */
export interface Resolution {
  /**
   * `local`: certainly one of `definitions` or `modules`; there are several only where `cfg` chooses.
   * `external`: certainly one of `externalPaths`, in a crate whose source is not at hand.
   * `unknown`: the lists hold only candidates.
   */
  readonly status: "local" | "external" | "unknown";
  readonly definitions: readonly Definition[];
  readonly modules: readonly Module[];
  /** What is left of the path after a type, trait or generic: an associated item or a variant. */
  readonly rest: readonly string[];
  /** Each starts with a crate's name, and includes the rest. */
  readonly externalPaths: readonly (readonly string[])[];
  /** Whether it may be something in the codebase that `definitions` does not list. */
  readonly isOpen: boolean;
  /** Set where the path starts with a type parameter. */
  readonly generic: { readonly parameter: Generic; readonly owner: Definition } | undefined;
}

const NONE: readonly never[] = [];

function resolution(
  status: Resolution["status"],
  definitions: readonly Definition[],
  modules: readonly Module[],
  rest: readonly string[],
  externalPaths: Resolution["externalPaths"],
  isOpen: boolean,
  generic?: Resolution["generic"],
): Resolution {
  return { status, definitions, modules, rest, externalPaths, isOpen, generic };
}

/** Nothing of that name. */
export const NOT_FOUND = resolution("unknown", NONE, NONE, NONE, NONE, false);
/** Anything at all. */
export const UNKNOWN = resolution("unknown", NONE, NONE, NONE, NONE, true);

export function local(
  definitions: readonly Definition[],
  modules: readonly Module[] = NONE,
  rest: readonly string[] = NONE,
): Resolution {
  return resolution("local", definitions, modules, rest, NONE, false);
}

export function external(path: readonly string[]): Resolution {
  return resolution("external", NONE, NONE, NONE, [path], false);
}

export function typeParameter(parameter: Generic, owner: Definition, rest: readonly string[]): Resolution {
  return resolution("unknown", NONE, NONE, rest, NONE, true, { parameter, owner });
}

export function withRest(known: Resolution, rest: readonly string[]): Resolution {
  if (rest.length === 0) return known;
  const { status, definitions, modules, isOpen, generic } = known;
  const externalPaths = known.externalPaths.map((path) => path.concat(rest));
  return resolution(status, definitions, modules, known.rest.concat(rest), externalPaths, isOpen, generic);
}

/** The next segment of a path that has led to nothing in the codebase. */
export function outsideMember({ externalPaths, isOpen }: Resolution, name: string): Resolution {
  const paths = externalPaths.map((path) => [...path, name]);
  return isOpen || paths.length === 0
    ? perhapsExternal(paths, isOpen)
    : resolution("external", NONE, NONE, NONE, paths, false);
}

/** What outside globs may supply. */
export function perhapsExternal(paths: Resolution["externalPaths"], isOpen: boolean): Resolution {
  if (paths.length === 0) return isOpen ? UNKNOWN : NOT_FOUND;
  return resolution("unknown", NONE, NONE, NONE, paths, isOpen);
}

export function unsure(known: Resolution): Resolution {
  const { status, definitions, modules, rest, externalPaths, isOpen } = known;
  return status === "unknown" ? known : resolution("unknown", definitions, modules, rest, externalPaths, isOpen);
}

export function isFound({ status, definitions }: Resolution): boolean {
  return status !== "unknown" || definitions.length > 0;
}

/** Alternatives, any of which may be meant. */
export function either(alternatives: readonly Resolution[]): Resolution {
  if (alternatives.length <= 1) return alternatives[0] ?? NOT_FOUND;
  const present = alternatives.filter((each) => each !== NOT_FOUND);
  const first = present[0] ?? NOT_FOUND;
  if (present.every((each) => each === first)) return first;
  const definitions = new Set<Definition>();
  const modules = new Set<Module>();
  const paths = new Map<string, readonly string[]>();
  for (const each of present) {
    for (const definition of each.definitions) definitions.add(definition);
    for (const module of each.modules) modules.add(module);
    for (const path of each.externalPaths) paths.set(path.join("::"), path);
  }
  return resolution(
    present.every(({ status }) => status === first.status) ? first.status : "unknown",
    [...definitions],
    [...modules],
    (present.find((each) => each.definitions.length > 0) ?? first).rest,
    [...paths.values()],
    present.some(({ isOpen }) => isOpen),
    first.generic,
  );
}

/** The one definition that the whole path certainly means. */
export function onlyDefinition({ status, definitions, rest }: Resolution): Definition | undefined {
  return status === "local" && definitions.length === 1 && rest.length === 0 ? definitions[0] : undefined;
}
