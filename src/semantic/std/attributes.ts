import { spaced } from "./crates.js";

/** Attributes that the compiler or the verifier itself acts on. Any other may be a macro that adds members or impls. */
const INERT_ATTRIBUTES = new Set(
  spaced(`allow warn deny forbid expect cfg derive doc deprecated must_use non_exhaustive repr inline cold track_caller
  automatically_derived verifier verus_spec verus_verify`),
);

export function hasMacroAttribute(attributes: readonly string[] = []): boolean {
  const isInert = (name: string): boolean =>
    INERT_ATTRIBUTES.has(name) || /^(?:verifier|rustfmt|clippy|diagnostic)::/.test(name);
  // An extension adds a trait with a blanket impl.
  return attributes.some((name) => name === "verifier::external_trait_extension" || !isInert(name));
}
