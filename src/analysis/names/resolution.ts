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
  readonly generic?: { readonly parameter: Generic; readonly owner: Definition };
}

/** Nothing of that name. */
export const NOT_FOUND: Resolution = {
  status: "unknown",
  definitions: [],
  modules: [],
  rest: [],
  externalPaths: [],
  isOpen: false,
};
/** Anything at all. */
export const UNKNOWN: Resolution = { ...NOT_FOUND, isOpen: true };

export function local(
  definitions: readonly Definition[],
  modules: readonly Module[] = [],
  rest: readonly string[] = [],
): Resolution {
  return { status: "local", definitions, modules, rest, externalPaths: [], isOpen: false };
}

export function external(path: readonly string[]): Resolution {
  return { ...NOT_FOUND, status: "external", externalPaths: [path] };
}

export function unsure(resolution: Resolution): Resolution {
  return resolution.status === "unknown" ? resolution : { ...resolution, status: "unknown" };
}

export function isFound({ status, definitions }: Resolution): boolean {
  return status !== "unknown" || definitions.length > 0;
}

/** Alternatives, any of which may be meant. */
export function either(alternatives: readonly Resolution[]): Resolution {
  const present = alternatives.filter((each) => each !== NOT_FOUND);
  const [first = NOT_FOUND] = present;
  if (present.every((each) => each === first)) return first;
  const paths = new Map(
    present.flatMap(({ externalPaths }) => externalPaths.map((path) => [path.join("::"), path] as const)),
  );
  return {
    ...first,
    status: present.every(({ status }) => status === first.status) ? first.status : "unknown",
    definitions: [...new Set(present.flatMap(({ definitions }) => definitions))],
    modules: [...new Set(present.flatMap(({ modules }) => modules))],
    rest: (present.find(({ definitions }) => definitions.length > 0) ?? first).rest,
    externalPaths: [...paths.values()],
    isOpen: present.some(({ isOpen }) => isOpen),
  };
}

/** The one definition that the whole path certainly means. */
export function onlyDefinition({ status, definitions, rest }: Resolution): Definition | undefined {
  return status === "local" && definitions.length === 1 && rest.length === 0 ? definitions[0] : undefined;
}
