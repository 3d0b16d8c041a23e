/** Which attributes can change what is proved or run. Any that is not known to be harmless can. */
import { parseCfg } from "../../semantic/cfg.js";
import type { Attribute, Meta } from "../../syntax/attributes.js";
import type { Span, Tokens } from "../../syntax/tokens.js";

// prettier-ignore
const SOLVER_TUNING = [
  "rlimit", "spinoff_prover", "loop_isolation", "allow_complex_invariants", "opaque", "opaque_outside_module", "inline",
  "memoize", "nonlinear", "bit_vector", "integer_ring", "ext_equal", "auto_ext_equal", "truncate", "trigger", "auto",
  "all_triggers", "proof_note", "custom_err", "custom_req_err", "decreases_by", "recommends_by", "broadcast_forall",
  "prune_unless_this_module_is_used", "hidden_unless_this_module_is_used", "no_auto_trigger",
];
/** What these say is compared as the item's mode, or as whether it is verified. */
const COMPARED_ELSEWHERE = ["verifier", "verus_verify", "verus::internal", "verifier::verify"];
// prettier-ignore
const LINTS_AND_HINTS = [
  "allow", "warn", "deny", "forbid", "expect", "verifier::allow", "verifier::deny", "deprecated", "must_use", "doc", "inline",
  "cold", "trigger", "auto", "all_triggers", "via_fn",
];
const HARMLESS = new Set([
  ...SOLVER_TUNING.map((name) => `verifier::${name}`),
  ...COMPARED_ELSEWHERE,
  ...LINTS_AND_HINTS,
]);
const TOOL_ATTRIBUTES = /^(?:rustfmt|verusfmt|clippy|verus::line_count)::/;
/** Adding one is reported as a trust site, and removing one leaves more to be proved. */
const WAIVES_PROOF = new Set(
  ["external_body", "external", "exec_allows_no_decreases_clause", "assume_termination"].map(
    (name) => `verifier::${name}`,
  ),
);
const WHEN_VERIFYING = new Set(["verus_keep_ghost", "verus_only"]);

export function waivesProof({ name }: Meta): boolean {
  return WAIVES_PROOF.has(name);
}

/** The `cfg_attr` predicates under which the verifier might not see the attribute. */
export function conditionsOf(tokens: Tokens, meta: Meta | undefined): Span[] {
  return (meta?.conditions ?? []).filter((condition) => !WHEN_VERIFYING.has(parseCfg(tokens, condition).text));
}

export function significantMetas(tokens: Tokens, attributes: readonly Attribute[]): Meta[] {
  const optsInSometimes = (meta: Meta): boolean =>
    (meta.name === "verus_verify" || meta.name === "verifier::verify") && conditionsOf(tokens, meta).length > 0;
  const isHarmless = ({ name }: Meta): boolean => HARMLESS.has(name) || TOOL_ATTRIBUTES.test(name);
  return attributes.flatMap(({ metas }) => metas).filter((meta) => !isHarmless(meta) || optsInSometimes(meta));
}

/** An attribute's text, the same for every spelling. */
export function metaText(tokens: Tokens, meta: Meta): string {
  const { name, args, first, last } = meta;
  const hasValue = args < 0 && tokens.tag(last - 1) === "=";
  const rest = args >= 0 ? tokens.canonical({ first: args, last }) : hasValue ? tokens.text(last) : "";
  // A macro's `#[$name]` or `#[a $b]` has no name to go by.
  const said = args < 0 && !hasValue && !tokens.isName(last) ? tokens.canonical({ first, last }) : name + rest;
  const conditions = conditionsOf(tokens, meta).map((condition) => ` if ${tokens.canonical(condition)}`);
  return `#[${said.replace(/,(?=\))/g, "")}${conditions.join("")}]`;
}
