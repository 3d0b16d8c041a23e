/** Trust that is written as an attribute. */
import { importLeavesOf } from "../../semantic/use-trees.js";
import { hasMeta, type Attribute, type Meta } from "../../syntax/attributes.js";
import type { Item } from "../../syntax/outline/model.js";
import { qualifiedName } from "../../syntax/outline/navigate.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { tagSet } from "../../syntax/tags.js";
import type { Span, Tokens } from "../../syntax/tokens.js";
import { quote, type FoundTrust, type SiteKind, type Weight } from "./site.js";
import { weightOfContract, weightOfImpl } from "./weight.js";

/** What the attribute stands on: the item, a statement or field within it, or the whole file. */
interface Subject {
  readonly item: Item | undefined;
  readonly name: string;
  /** Where there is no item: the attribute and the code after it, up to a body. */
  readonly code: Span;
}

const CREUSOT_ATTRIBUTES = ["logic", "predicate", "law", "trusted", "requires", "ensures"];
const HEADER_ENDS = tagSet("{", ";");

type Extent = "contract" | "header" | "whole-item";

function trustIn({ item, code }: Subject, extent: Extent, kind: SiteKind, weight: Weight, message: string): FoundTrust {
  return { kind, message, weight, source: item ? { kind: extent, item } : { kind: "code", span: code } };
}

function subjectOf(tokens: Tokens, attribute: Attribute, item: Item | undefined): Subject {
  const last = attribute.inner ? attribute.last : tokens.findOuter(HEADER_ENDS, attribute.last + 1, tokens.count) - 1;
  const code = { first: attribute.first, last };
  if (!item) return { item, code, name: attribute.inner ? "this file" : "what follows" };
  if (attribute.first > item.head && !item.attributes.some(({ first }) => first === attribute.first)) {
    return { item: undefined, code, name: `this part of ${quote(qualifiedName(item))}` };
  }
  const trait = item.kind === "impl" ? item.target : undefined;
  return {
    item,
    code,
    name: quote(trait ? `impl ${tokens.display(trait)} for ${item.name}` : qualifiedName(item) || item.kind),
  };
}

export function attributeTrust(
  file: SourceFile,
  attribute: Attribute,
  meta: Meta,
  enclosing: Item | undefined,
): FoundTrust | undefined {
  const { tokens } = file;
  const subject = (): Subject => subjectOf(tokens, attribute, enclosing);
  const trust = (extent: Extent, kind: SiteKind, weight: Weight, message: (name: string) => string): FoundTrust =>
    trustIn(subject(), extent, kind, weight, message(subject().name));
  if (!meta.name.startsWith("verifier::")) {
    const claim = isCreusotBuiltin(file, meta)
      ? "is replaced by a Why3 symbol, which Creusot trusts to mean the same"
      : otherVerifierClaim(meta.name);
    if (claim === undefined) return undefined;
    const isFunction = enclosing?.kind === "fn";
    const extent = isFunction ? "contract" : meta.name.endsWith("extern_spec") ? "whole-item" : "header";
    return trust(
      extent,
      "other-verifier",
      meta.name === "rr::skip" ? "unchecked" : "claim",
      (name) => `${name} ${claim}`,
    );
  }
  switch (meta.name.slice("verifier::".length)) {
    case "external_body":
      return externalBody(tokens, subject());
    case "external":
      return external(subject());
    case "external_fn_specification":
      return trust(
        "contract",
        "external-spec",
        weightOfContract(tokens, subject().item),
        (name) => `the contract of ${name} is assumed for the outside function that it calls`,
      );
    case "external_type_specification":
      return trust(
        "whole-item",
        "external-spec",
        "none",
        (name) => `${name} makes an outside type usable in verified code`,
      );
    case "external_trait_specification":
      return trust(
        "whole-item",
        "external-spec",
        "claim",
        (name) => `outside implementations are trusted to meet the contracts in ${name}`,
      );
    case "external_trait_extension":
      return trust(
        "whole-item",
        "external-spec",
        "claim",
        (name) => `${name} adds spec functions to an outside trait, unchecked for outside types`,
      );
    case "exec_allows_no_decreases_clause":
      return trust("header", "no-decreases", "termination", (name) => `termination is not checked for ${name}`);
    case "assume_termination":
      return trust("header", "no-decreases", "termination", (name) => `${name} is assumed to terminate`);
    case "external_derive":
      return trust("header", "other-trust", "none", (name) => `the derived impls of ${name} are not verified`);
    case "external_trait_private_bound":
      return trust(
        "header",
        "other-trust",
        "claim",
        (name) => `${name} hides a bound of the outside trait from the verifier`,
      );
    case "assume":
      if (meta.args < 0 || !tokens.is(meta.args + 1, "externals_available_without_declaration")) return undefined;
      return trust(
        "header",
        "other-trust",
        "claim",
        (name) => `${name} may call functions that have no declaration, which is unsound`,
      );
    case "accept_recursive_types":
    case "reject_recursive_types_in_ground_variants":
    case "strictly_positive":
      if (!enclosing || !hasMeta(enclosing.attributes, "verifier::external_body")) return undefined;
      return trust(
        "header",
        "other-trust",
        "claim",
        () => `the hidden fields of ${quote(enclosing.name)} are trusted to use a type parameter only positively`,
      );
    default:
      return undefined;
  }
}

function externalBody(tokens: Tokens, subject: Subject): FoundTrust {
  const { item, name } = subject;
  const trust = (weight: Weight, message: string): FoundTrust =>
    trustIn(subject, "contract", "external-body", weight, message);
  if (item?.kind === "struct" || item?.kind === "enum" || item?.kind === "union")
    return trust("none", `the fields of ${name} are hidden from the verifier, which by itself trusts nothing`);
  if (item?.mode === "spec")
    return trust("none", `spec ${item.kind} ${name} is left undefined, which by itself trusts nothing`);
  if (item?.mode === "proof")
    return { ...trust("claim", `the claim of proof fn ${name} is taken on trust`), isGrave: true };
  const weight = weightOfContract(tokens, item);
  return weight === "claim"
    ? trust(weight, `the body of ${name} is trusted to meet its contract`)
    : trust(weight, `the body of ${name} is not checked, so it is trusted not to panic or misbehave`);
}

function external(subject: Subject): FoundTrust {
  const { item, name } = subject;
  if (item?.kind !== "impl" || !item.target)
    return trustIn(subject, "header", "external", "none", `the verifier skips ${name}`);
  const message = `${name} is not verified, yet it can change what verified code type-checks`;
  return { ...trustIn(subject, "header", "external", weightOfImpl(item), message), isGrave: true };
}

/** Interpreters use `#[builtin]` too, so a bare one counts only with a Why3 path or beside other signs of Creusot. */
function isCreusotBuiltin(file: SourceFile, { name, first, last }: Meta): boolean {
  if (name !== "builtin") return /^creusot\w*::(?:\w+::)*builtins?$/.test(name);
  return /"\w+(?:\.\w+)+"/.test(file.canonical({ first, last })) || file.shared(usesCreusot);
}

function usesCreusot(file: SourceFile): boolean {
  return file.outline.items.some(
    (item) =>
      CREUSOT_ATTRIBUTES.some((name) => hasMeta(item.attributes, name)) ||
      importLeavesOf(file, item).some(({ path }) => path.some((segment) => segment.startsWith("creusot"))),
  );
}

function otherVerifierClaim(name: string): string | undefined {
  if (name === "rr::trust_me" || name === "rr::only_spec") return "is taken on trust by RefinedRust";
  if (name === "rr::skip") return "is skipped by RefinedRust";
  if (name === "kani::stub") return "has Kani check a stub in place of the real function";
  if (/^(?:(?:prusti|creusot)\w*::(?:\w+::)*)?trusted$/.test(name))
    return "is marked as trusted, so its body is not verified";
  if (/^(?:\w+::)*extern_spec$/.test(name)) return "gives outside code a contract that is not verified";
  return undefined;
}
