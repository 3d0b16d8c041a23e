/** Compares statements of which only the printed parts are at hand. */
import { createHash } from "node:crypto";
import { statementFrom, type StatementPart } from "../../features/holes/statement.js";
import { STANDARD_CRATES } from "../../semantic/std/crates.js";
import { lex } from "../../syntax/lexer.js";
import type { Tokens } from "../../syntax/tokens.js";
import type { Restatement } from "../finding.js";

type Parts = readonly StatementPart[];

const HEADER_ROLES = new Set(["owner", "signature"]);
const UNLABELLED_ROLES = new Set([...HEADER_ROLES, "condition", "code", "assertion", "site"]);
const TRIGGER_WORDS = new Set(["trigger", "auto", "all_triggers"]);
/** A name after one of these is a member, and no variable. */
const MEMBER_MARKS = new Set([".", "::", "->"]);

const knownForms = new WeakMap<Parts, string[]>();
const knownDigests = new WeakMap<Parts, string>();

/**
 * Equal for statements that differ only in the names of the function and its parameters, in triggers, in the order of
 * their clauses, or in whether a path starts at `std`, `core` or `alloc`.
 */
export function statementKey(parts: Parts): string {
  return normalForms(parts).toSorted().join("\0");
}

export function statementDigest(parts: Parts): string {
  const digest = knownDigests.get(parts) ?? createHash("sha256").update(statementKey(parts)).digest("hex").slice(0, 8);
  knownDigests.set(parts, digest);
  return digest;
}

/** Whether it names an item and says nothing more. */
export function isHeaderOnly(parts: Parts): boolean {
  return parts.every(({ role }) => HEADER_ROLES.has(role));
}

export function hasSignature(parts: Parts): boolean {
  return parts.some(({ role }) => role === "signature");
}

/** Whether it is no more than `fn name()`, which leaves nothing to know it by under another name. */
export function isBare([first, ...rest]: Parts): boolean {
  return rest.length === 0 && first?.role === "signature" && /\bfn [^\s<(]+\(\)$/.test(first.text);
}

export function restatementOf(before: Parts, after: Parts): Restatement {
  const onlyIn = (own: Parts, other: Parts): string[] => {
    const [forms, otherForms] = [normalForms(own), new Set(normalForms(other))];
    const differing = own.filter((_, index) => !otherForms.has(forms[index] ?? ""));
    // A further parameter shifts the positions of the others, and with them the forms of untouched clauses.
    const otherClauses = new Set(other.map(clauseText));
    return differing.map(clauseText).filter((clause) => !otherClauses.has(clause));
  };
  return {
    before: statementFrom(before).text,
    after: statementFrom(after).text,
    removed: onlyIn(before, after),
    added: onlyIn(after, before),
  };
}

function clauseText({ role, text }: StatementPart): string {
  return UNLABELLED_ROLES.has(role) ? text : `${role} ${text}`.trimEnd();
}

function normalForms(parts: Parts): string[] {
  const known = knownForms.get(parts);
  if (known) return known;
  const lexed = parts.map(({ role, text }) => ({ role, tokens: lex(text) }));
  // A name that a clause declares again, or uses for a field, cannot be renamed token by token.
  const redeclared = new Set(lexed.flatMap(({ role, tokens }) => (role === "signature" ? [] : declaredIn(tokens))));
  let parameters: string[] = [];
  const forms = lexed.map(({ role, tokens }) => {
    if (role === "owner") parameters = [];
    if (role === "signature") parameters = declaredIn(tokens).filter((name) => !redeclared.has(name));
    return `${role} ${normalForm(tokens, parameters, role === "signature")}`;
  });
  knownForms.set(parts, forms);
  return forms;
}

/** The lower-case names that a colon follows. */
function declaredIn(tokens: Tokens): string[] {
  const names: string[] = [];
  for (let index = 0; index < tokens.count; index++)
    if (tokens.tag(index + 1) === ":" && /^(?!self$)[\p{Ll}_]/u.test(tokens.text(index)))
      names.push(tokens.text(index));
  return names;
}

function normalForm(tokens: Tokens, parameters: readonly string[], isSignature: boolean): string {
  const words: string[] = [];
  for (let index = 0; index < tokens.count; index++) {
    const text = tokens.text(index);
    const bracket = tokens.tag(index + 1) === "!" ? index + 2 : index + 1;
    if (text === "#" && tokens.tag(bracket) === "[" && TRIGGER_WORDS.has(tokens.text(bracket + 1))) {
      index = Math.max(bracket, tokens.partner(bracket));
    } else if (!isSignature || words.at(-1) !== "fn" || !tokens.isWord(index)) {
      if (MEMBER_MARKS.has(words.at(-1) ?? "") && !(isSignature && words.at(-1) === "->")) words.push(text);
      else if (tokens.tag(index + 1) === "::") words.push(STANDARD_CRATES.has(text) ? "std" : text);
      else words.push(parameters.includes(text) ? `<${String(parameters.indexOf(text))}>` : text);
    }
  }
  return words.join(" ");
}
