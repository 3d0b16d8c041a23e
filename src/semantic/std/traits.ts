/** The traits of `std`, `core` and `alloc`. */
import type { Impl } from "../names/impls.js";
import type { Resolution } from "../names/resolution.js";
import type { TypeRef } from "../symbols/symbol.js";
import { STANDARD_CRATES } from "./known-names.js";

/** Decides only where the resolver cannot, as behind a glob import of an outside module. */
const WELL_KNOWN = new Set(
  `Add AddAssign Any AsMut AsRef Binary BitAnd BitAndAssign BitOr BitOrAssign BitXor BitXorAssign Borrow BorrowMut
  BufRead BuildHasher Clone Copy Debug Default Deref DerefMut Display Div DivAssign DoubleEndedIterator Drop Eq Error
  ExactSizeIterator Extend Fn FnMut FnOnce From FromIterator FromStr FusedIterator Future Hash Hasher Index IndexMut
  Into IntoFuture IntoIterator Iterator LowerExp LowerHex Mul MulAssign Neg Not Octal Ord PartialEq PartialOrd Pointer
  Product RangeBounds Read RefUnwindSafe Rem RemAssign Seek Send Shl ShlAssign Shr ShrAssign Sized Sub SubAssign Sum
  Sync ToOwned ToString TryFrom TryInto Unpin UnwindSafe UpperExp UpperHex Write`.split(/\s+/),
);

/** The standard trait's own name, however it is imported or spelled; none for any other trait. */
export function standardTraitName(trait: Resolution, written: Pick<TypeRef, "path">): string | undefined {
  if (trait.status === "local" || trait.definitions.length > 0 || trait.generic) return undefined;
  const standardPath = trait.externalPaths.find(([crate = ""]) => STANDARD_CRATES.has(crate));
  if (trait.status === "external") return standardPath?.at(-1);
  const name = standardPath?.at(-1) ?? written.path.at(-1) ?? "";
  return WELL_KNOWN.has(name) ? name : undefined;
}

/** False for an inherent impl. */
export function implementsStandardTrait({ trait, definition }: Impl): boolean {
  const { target } = definition.symbol;
  return trait !== undefined && target !== undefined && standardTraitName(trait, target) !== undefined;
}
