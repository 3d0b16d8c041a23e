import { spaced } from "./crates.js";

/** Attributes that the compiler itself acts on. Any other may be a macro that adds members or impls. */
const INERT_ATTRIBUTES = new Set(
  spaced(`allow warn deny forbid expect cfg derive doc deprecated must_use non_exhaustive repr inline cold track_caller
  automatically_derived verifier`),
);

export function hasMacroAttribute(attributes: readonly string[] = []): boolean {
  return attributes.some(
    (name) => !INERT_ATTRIBUTES.has(name) && !/^(?:verifier|rustfmt|clippy|diagnostic)::/.test(name),
  );
}
