/** Remembers what paths mean, once for each place that can give them a different meaning. */
import type { CodebaseFile } from "../codebase.js";
import type { Definition } from "../names/definitions.js";
import type { Resolution } from "../names/resolution.js";
import type { Resolver } from "../names/resolver.js";
import type { Namespace } from "../names/scope.js";
import { genericNamed } from "../symbols/symbol.js";

export type Place = Definition | CodebaseFile;

/** The outermost place within which a path that starts with this name means the same as in `owner`, if there is one. */
export function placeOf(owner: Definition, first: string): Place | undefined {
  for (let around: Definition | undefined = owner; around; around = around.parent) {
    const { kind, generics } = around.symbol;
    if (kind === "mod" || kind === "macro-rules") return around;
    const holdsCode = kind === "fn" || kind === "const" || kind === "static";
    if (holdsCode && hasInnerScopes(around)) return undefined;
    if (first === "Self" ? !holdsCode : genericNamed(generics, first)) return around;
  }
  return owner.file;
}

/** The same for all the names in a type at once. */
export function placeOfTypes(owner: Definition): Place | undefined {
  let place: Definition | undefined;
  for (let around: Definition | undefined = owner; around; around = around.parent) {
    const { kind, generics } = around.symbol;
    const holdsCode = kind === "fn" || kind === "const" || kind === "static";
    if (holdsCode && hasInnerScopes(around)) return undefined;
    if (!holdsCode || generics) place ??= around;
  }
  return place ?? owner.file;
}

function hasInnerScopes({ children }: Definition): boolean {
  return children.length > 0 && children.some(({ symbol }) => symbol.kind !== "broadcast-use");
}

export function firstSegment(path: string): string {
  const end = path.indexOf(":");
  return end < 0 ? path : path.slice(0, end);
}

// Most paths are one name, and `lastIndexOf` and `split` cost far more than `includes`.
export function lastSegment(path: string): string {
  return path.includes(":") ? path.slice(path.lastIndexOf(":") + 1) : path;
}

export function segmentsOf(path: string): string[] {
  return path.includes(":") ? path.split("::") : [path];
}

export class Paths {
  private readonly known: Record<Namespace, Map<Place, Map<string, Resolution>>> = {
    type: new Map(),
    value: new Map(),
    macro: new Map(),
  };

  constructor(private readonly resolver: Resolver) {}

  resolve(owner: Definition, offset: number, path: string, namespace: Namespace): Resolution {
    const place = placeOf(owner, firstSegment(path));
    let byPath = place && this.known[namespace].get(place);
    if (place && !byPath) this.known[namespace].set(place, (byPath = new Map<string, Resolution>()));
    let resolution = byPath?.get(path);
    if (!resolution) {
      resolution = this.resolveOnce(owner, offset, segmentsOf(path), namespace);
      byPath?.set(path, resolution);
    }
    return resolution;
  }

  /** For a caller that remembers what it makes of the answer. */
  resolveOnce(owner: Definition, offset: number, path: readonly string[], namespace: Namespace): Resolution {
    return this.resolver.resolveWithin(owner.file, owner, offset, path, namespace);
  }
}
