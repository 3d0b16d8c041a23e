/** Trust that is written as an attribute. */
import { hasMeta, type Attribute, type Meta } from "../../syntax/attributes.js";
import type { Item } from "../../syntax/outline/model.js";
import { qualifiedName } from "../../syntax/outline/navigate.js";
import type { Tokens } from "../../syntax/tokens.js";
import { quote, type SiteKind, type Trust } from "./site.js";

/** What the attribute stands on: the item, a statement or field within it, or the whole file. */
interface Subject {
  readonly item: Item | undefined;
  readonly name: string;
}

function trust(kind: SiteKind, message: string, trusts = true): Trust {
  return { kind, message, trusts };
}

function subjectOf(tokens: Tokens, attribute: Attribute, item: Item | undefined): Subject {
  if (!item) return { item, name: attribute.inner ? "this file" : "what follows" };
  if (attribute.first > item.head && !item.attributes.some(({ first }) => first === attribute.first)) {
    return { item: undefined, name: `this part of ${quote(qualifiedName(item))}` };
  }
  const trait = item.kind === "impl" ? item.target : undefined;
  return {
    item,
    name: quote(trait ? `impl ${tokens.display(trait)} for ${item.name}` : qualifiedName(item) || item.kind),
  };
}

export function attributeTrust(
  tokens: Tokens,
  attribute: Attribute,
  meta: Meta,
  enclosing: Item | undefined,
): Trust | undefined {
  const subject = (): Subject => subjectOf(tokens, attribute, enclosing);
  if (!meta.name.startsWith("verifier::")) {
    const claim = otherVerifierClaim(meta.name);
    return claim === undefined ? undefined : trust("other-verifier", `${subject().name} ${claim}`);
  }
  switch (meta.name.slice("verifier::".length)) {
    case "external_body":
      return externalBody(subject());
    case "external":
      return external(subject());
    case "external_fn_specification":
      return trust(
        "external-spec",
        `the contract of ${subject().name} is assumed for the outside function that it calls`,
      );
    case "external_type_specification":
      return trust("external-spec", `${subject().name} makes an outside type usable in verified code`, false);
    case "external_trait_specification":
      return trust("external-spec", `outside implementations are trusted to meet the contracts in ${subject().name}`);
    case "external_trait_extension":
      return trust(
        "external-spec",
        `${subject().name} adds spec functions to an outside trait, unchecked for outside types`,
      );
    case "exec_allows_no_decreases_clause":
      return trust("no-decreases", `termination is not checked for ${subject().name}`);
    case "assume_termination":
      return trust("no-decreases", `${subject().name} is assumed to terminate`);
    case "external_derive":
      return trust("other-trust", `the derived impls of ${subject().name} are not verified`, false);
    case "external_trait_private_bound":
      return trust("other-trust", `${subject().name} hides a bound of the outside trait from the verifier`);
    case "assume":
      if (meta.args < 0 || !tokens.is(meta.args + 1, "externals_available_without_declaration")) return undefined;
      return trust("other-trust", `${subject().name} may call functions that have no declaration, which is unsound`);
    case "accept_recursive_types":
    case "reject_recursive_types_in_ground_variants":
    case "strictly_positive":
      if (!enclosing || !hasMeta(enclosing.attributes, "verifier::external_body")) return undefined;
      return trust(
        "other-trust",
        `the hidden fields of ${quote(enclosing.name)} are trusted to use a type parameter only positively`,
      );
    default:
      return undefined;
  }
}

function externalBody({ item, name }: Subject): Trust {
  if (item?.kind === "struct" || item?.kind === "enum" || item?.kind === "union") {
    return trust(
      "external-body",
      `the fields of ${name} are hidden from the verifier, which by itself trusts nothing`,
      false,
    );
  }
  if (item?.mode === "spec") {
    return trust("external-body", `spec ${item.kind} ${name} is left undefined, which by itself trusts nothing`, false);
  }
  if (item?.mode === "proof")
    return { ...trust("external-body", `the claim of proof fn ${name} is taken on trust`), isGrave: true };
  const hasContract = item !== undefined && (item.clauses.length > 0 || item.parent?.target !== undefined);
  if (hasContract) return trust("external-body", `the body of ${name} is trusted to meet its contract`);
  return trust("external-body", `the body of ${name} is not checked, so it is trusted not to panic or misbehave`);
}

function external({ item, name }: Subject): Trust {
  if (item?.kind === "impl" && item.target) {
    return {
      ...trust("external", `${name} is not verified, yet it can change what verified code type-checks`),
      isGrave: true,
    };
  }
  return trust("external", `the verifier skips ${name}`, false);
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
