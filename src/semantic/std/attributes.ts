import { spaced } from "./crates.js";

/** The attributes that rustc and Verus act on themselves, and the helper of serde's derives. */
const INERT_ATTRIBUTES = new Set(
  spaced(`allow automatically_derived bench cfg cold crate_name crate_type default deny deprecated derive doc expect
  export_name feature forbid global_allocator ignore inline link link_name link_section macro_export macro_use must_use
  no_implicit_prelude no_main no_mangle no_std non_exhaustive panic_handler path recursion_limit repr
  rustc_diagnostic_item should_panic stable target_feature test track_caller unstable used warn
  all_triggers auto trigger verifier verus_spec verus_verify via_fn serde`),
);

/** Any other attribute may be a macro that adds members or impls, or that needs a name in scope. */
export function isInertAttribute(name: string): boolean {
  return INERT_ATTRIBUTES.has(name) || /^(?:verifier|verus|verusfmt|rustfmt|clippy|diagnostic)::/.test(name);
}

/** These add traits, or a spec function, under the names in their arguments. */
export const DECLARING_ATTRIBUTES = spaced("verifier::external_trait_extension verifier::dual_spec");

/** These need no name in scope, but drop their item from most builds, or declare more. */
const REWRITING_ATTRIBUTES = new Set(["bench", "test", ...DECLARING_ATTRIBUTES]);

export function hasMacroAttribute(attributes: readonly string[] = []): boolean {
  return attributes.some((name) => REWRITING_ATTRIBUTES.has(name) || !isInertAttribute(name));
}
