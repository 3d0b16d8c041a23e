/** What a trait bound brings with it through supertraits. */
import {
  onlyDefinition,
  resolverOf,
  standardTraitName,
  substitute,
  typeArguments,
  type Codebase,
  type Definition,
  type Resolver,
  type TypeRef,
} from "../../../src/rule-api.js";
import { resolutionKey } from "./identity.js";

export interface Bound {
  /** Equal for the same trait with the same arguments. */
  readonly key: string;
  /** What follows the trait's path: `<u8>`, `(&T)->bool`, or nothing. */
  readonly tail: string;
  readonly own?: Definition | undefined;
  readonly standard?: string | undefined;
}

/** Each takes the same arguments as its subtrait. `Sized` is left out, since a parameter has it unasked. */
const STANDARD_SUPERTRAITS = new Map([
  ["Copy", ["Clone"]],
  ["Eq", ["PartialEq"]],
  ["PartialOrd", ["PartialEq"]],
  ["Ord", ["Eq", "PartialOrd"]],
  ["Error", ["Debug", "Display"]],
  ["Fn", ["FnMut"]],
  ["FnMut", ["FnOnce"]],
  ["DoubleEndedIterator", ["Iterator"]],
  ["ExactSizeIterator", ["Iterator"]],
  ["FusedIterator", ["Iterator"]],
  ["DerefMut", ["Deref"]],
  ["IndexMut", ["Index"]],
  ["BorrowMut", ["Borrow"]],
  ["BufRead", ["Read"]],
]);

/** A cycle of supertraits is an error, and its arguments may grow for ever. */
const MAX_IMPLIED = 200;
const NO_RENAMING: ReadonlyMap<string, string> = new Map();

export class ImpliedBounds {
  private readonly resolver: Resolver;
  private readonly closures = new Map<string, ReadonlySet<string>>();
  /** By module, then by text. The impls of a module mostly repeat a few bounds. */
  private readonly known = new Map<object, Map<string, Bound>>();

  constructor(codebase: Codebase) {
    this.resolver = codebase.shared(resolverOf);
  }

  /** A bound in the owner's signature, with type parameters renamed. */
  read(owner: Definition, bound: TypeRef, renamed = NO_RENAMING): Bound {
    const module = renamed.size === 0 ? moduleAround(owner) : undefined;
    if (!module) return this.resolve(owner, bound, renamed);
    let byText = this.known.get(module);
    if (!byText) this.known.set(module, (byText = new Map<string, Bound>()));
    let found = byText.get(bound.text);
    if (!found) byText.set(bound.text, (found = this.resolve(owner, bound, renamed)));
    return found;
  }

  private resolve(owner: Definition, { path, text }: TypeRef, renamed: ReadonlyMap<string, string>): Bound {
    const name = path.join("::");
    // Such as `?Sized` and `for<'a> Fn(&'a T)`, which equal only themselves.
    if (name === "" || !text.startsWith(name)) return { key: substitute(text, renamed), tail: "" };
    const tail = text === name ? "" : substitute(text.slice(name.length), renamed);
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
    if (standard) return STANDARD_SUPERTRAITS.get(standard)?.map((name) => standardBound(name, tail)) ?? [];
    if (!own || tail.length > MAX_IMPLIED) return [];
    const { generics = [], supertraits = [] } = own.symbol;
    const given = typeArguments(tail);
    // An argument that is left to its default must not be taken for a parameter of the same name.
    const renamed = new Map(generics.map(({ name }, position) => [name, given[position] ?? "?"]));
    renamed.set("Self", "?");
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
