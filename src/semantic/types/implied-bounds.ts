/** What a trait bound brings with it through supertraits. */
import { Memo } from "../../common/memo.js";
import type { Codebase } from "../codebase.js";
import type { Definition } from "../names/definitions.js";
import { onlyDefinition } from "../names/resolution.js";
import { resolverOf, type Resolver } from "../names/resolver.js";
import { standardSupertraits, standardTraitName } from "../std/traits.js";
import type { TypeRef } from "../symbols/symbol.js";
import { resolutionKey } from "./identity.js";
import { substitute, typeArguments } from "./type-refs.js";

export interface Bound {
  /** Equal for the same trait with the same arguments. */
  readonly key: string;
  /** What follows the trait's path: `<u8>`, `(&T)->bool`, or nothing. */
  readonly tail: string;
  /** The trait, if the codebase defines it. */
  readonly own?: Definition | undefined;
  /** The name of the trait, if it is a standard one. */
  readonly standard?: string | undefined;
}

/** A cycle of supertraits is an error, and its arguments may grow for ever. */
const MAX_IMPLIED = 200;
const NO_RENAMING: ReadonlyMap<string, string> = new Map();

export class ImpliedBounds {
  private readonly resolver: Resolver;
  private readonly closures = new Map<string, ReadonlySet<string>>();
  /** By module, then by text. The impls of a module mostly repeat a few bounds. */
  private readonly known = new Memo<object, string, Bound>();

  constructor(codebase: Codebase) {
    this.resolver = codebase.shared(resolverOf);
  }

  /** A bound in the owner's signature, with type parameters renamed. */
  read(owner: Definition, bound: TypeRef, renamed = NO_RENAMING): Bound {
    const module = renamed.size === 0 ? moduleAround(owner) : undefined;
    const resolve = (): Bound => this.resolve(owner, bound, renamed);
    return module ? this.known.of(module, bound.text, resolve) : resolve();
  }

  private resolve(owner: Definition, { path, text }: TypeRef, renamed: ReadonlyMap<string, string>): Bound {
    const name = path.join("::");
    // Such as `?Sized` and `for<'a> Fn(&'a T)`, which equal only themselves.
    if (name === "" || !text.startsWith(name)) return { key: substitute(text, renamed), tail: "" };
    const tail = substitute(text, renamed).slice(name.length);
    const trait = this.resolver.resolve(owner.file, owner.symbol.nameStart, path, "type");
    const standard = standardTraitName(trait, { path });
    // `fmt` and `io` each have a `Write`.
    if (standard && standard !== "Write") return standardBound(standard, tail);
    return { key: (resolutionKey(trait) ?? name) + tail, tail, own: onlyDefinition(trait) };
  }

  /** The keys of its supertraits at any depth, without its own. */
  impliedBy(bound: Bound): ReadonlySet<string> {
    const known = this.closures.get(bound.key);
    if (known) return known;
    const reached = new Map([[bound.key, bound]]);
    // A map's iterator also visits what is added on the way.
    for (const each of reached.values()) {
      if (reached.size > MAX_IMPLIED) break;
      for (const supertrait of this.supertraitsOf(each)) reached.set(supertrait.key, supertrait);
    }
    reached.delete(bound.key);
    const keys = new Set(reached.keys());
    this.closures.set(bound.key, keys);
    return keys;
  }

  private supertraitsOf({ standard, own, tail }: Bound): Bound[] {
    if (standard) return standardSupertraits(standard).map((name) => standardBound(name, tail));
    if (!own || tail.length > MAX_IMPLIED) return [];
    const { generics = [], supertraits = [] } = own.symbol;
    const given = typeArguments({ path: [own.symbol.name], text: own.symbol.name + tail });
    // An argument that is left to its default must not be taken for a parameter of the same name.
    const renamed = new Map(generics.map(({ name }, position) => [name, given[position] ?? "_"]));
    renamed.set("Self", "_");
    return supertraits.map((supertrait) => this.read(own, supertrait, renamed));
  }
}

/** The inline module or file in which a signature's traits are looked up; none inside a block. */
function moduleAround(owner: Definition): object | undefined {
  for (let at: Definition | undefined = owner; at; at = at.parent) {
    if (at.symbol.kind === "mod") return at;
    if (at.symbol.block) return undefined;
  }
  return owner.file;
}

function standardBound(standard: string, tail: string): Bound {
  return { key: `std::${standard}${tail}`, tail, standard };
}

/** Use through `codebase.shared(impliedBoundsOf)`. */
export function impliedBoundsOf(codebase: Codebase): ImpliedBounds {
  return new ImpliedBounds(codebase);
}
