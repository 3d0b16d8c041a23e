/** A site's statement: what is believed without proof, printed from the tree so that layout and comments do not count. */
import { append } from "../../common/append.js";
import { fragmentsIn } from "../../syntax/code.js";
import { specificationOf } from "../../syntax/outline/items.js";
import type { Item } from "../../syntax/outline/model.js";
import { itemAt } from "../../syntax/outline/navigate.js";
import { traitNameOf } from "../../syntax/outline/skipped.js";
import { soleExpression } from "../../syntax/parser/fragments.js";
import { parseAt } from "../../syntax/parser/parse.js";
import { printCode } from "../../syntax/print.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { tagSet } from "../../syntax/tags.js";
import type { Span } from "../../syntax/tokens.js";
import type { Assert, Clause } from "../../syntax/tree/expressions.js";
import type { Node } from "../../syntax/tree/nodes.js";
import type { Site } from "./site.js";

export interface StatementPart {
  /**
   * `condition` or `code` where the statement has one part. Otherwise, in order: `owner` (the impl or trait around a
   * function), `signature`, a clause's keyword for each of its conditions, and `assertion` (the one that is admitted).
   * The trait's declaration of the function may follow, from its own `owner` on. A use of a macro that writes
   * several sites has a `site` part for each.
   */
  readonly role: string;
  readonly text: string;
}

export interface Statement {
  /** The parts on one line, such as `proof fn f(x: int) requires x > 0 ensures g(x), h(x)`. */
  readonly text: string;
  readonly parts: readonly StatementPart[];
}

/** These guide a function's proof, and say nothing to its callers. */
const PROOF_CLAUSES = new Set(["decreases", "by"]);
/** Their operands are not conditions. */
const UNSPLIT_CLAUSES = new Set(["with", "atomically"]);
/** How Prusti, Creusot, Kani and RefinedRust write a contract. */
const CONTRACT_ATTRIBUTE = /(?:^|::)(requires|ensures|after_expiry|returns)$/;
const BY = tagSet("by");

export function statementOf(file: SourceFile, { source, token }: Pick<Site, "source" | "token">): Statement {
  if ("span" in source) {
    const print = source.kind === "condition" ? printCondition : printSpan;
    return statementFrom([{ role: source.kind, text: print(file, source.span) }]);
  }
  if (source.kind === "expansion") return source.statement;
  const { kind, item } = source;
  if (kind === "whole-item" || !item.node)
    return statementFrom([{ role: "code", text: printItem(file, item, item.last) }]);
  if (kind === "header") return statementFrom(headerOf(file, item));
  return contractAt(file, item, item.node, token);
}

/** The sites that a use of a macro writes, in the text that it expands to. */
export interface ExpandedUse {
  readonly file: SourceFile;
  readonly sites: readonly Site[];
}

/** `token` is the macro's name in `file`. */
export function statementOfUse(file: SourceFile, token: number, use: ExpandedUse): Statement {
  const { sites } = use;
  const caller = itemAt(file.outline, token);
  const trusting = sites.filter(({ trusts }) => trusts);
  const statements = (trusting.length > 0 ? trusting : sites).map((site) => {
    // Expanded code is read inside a nameless function, which stands for the caller.
    const isCallers = caller && "item" in site.source && site.source.item.name === "_";
    return isCallers
      ? statementOf(file, { source: { kind: "contract", item: caller }, token })
      : statementOf(use.file, site);
  });
  const texts = [...new Set(statements.map(({ text }) => text))];
  return texts.length === 1 && statements[0]
    ? statements[0]
    : statementFrom(texts.map((text) => ({ role: "site", text })));
}

export function statementFrom(parts: readonly StatementPart[]): Statement {
  const closer = parts[0]?.role === "owner" ? " }" : "";
  const pieces = parts.map(({ role, text }, index) => {
    if (role === "owner") return `${index > 0 ? `${closer} ` : ""}${text} { `;
    if (role === "signature" || role === "condition" || role === "code") return text;
    if (role === "site") return index > 0 ? `; ${text}` : text;
    if (role === "assertion") return ` { ${text} }`;
    return role === parts[index - 1]?.role ? `, ${text}` : ` ${role} ${text}`.trimEnd();
  });
  return { text: pieces.join("") + closer, parts };
}

/** Parses these tokens alone, and not the body around them. */
function printCondition(file: SourceFile, span: Span): string {
  const place = { ...file.tree.context, first: span.first, limit: span.last + 1, isVerus: true };
  return printCode(file, parseAt(place, soleExpression), span);
}

function printSpan(file: SourceFile, span: Span): string {
  const fragments = fragmentsIn(file.tree, span, true);
  return printCode(file, { kind: "error", fragments, ...span, ...file.rangeOf(span) }, span);
}

/** From the item's first modifier, since attributes and visibility are no part of what it says. */
function printItem(file: SourceFile, { node, head, visibility }: Item, last: number): string {
  const { tokens } = file;
  const first = visibility === "" ? head : visibility === "pub" ? head + 1 : tokens.next(head + 1);
  const span = { first, last: tokens.tag(last) === ";" ? last - 1 : last };
  return node ? printCode(file, node, span) : printSpan(file, span);
}

/** The bounds of an impl or trait limit what its functions claim. */
function headerOf(file: SourceFile, item: Item): StatementPart[] {
  const { parent } = item;
  const signature = { role: "signature", text: signatureOf(file, item) };
  if (parent?.kind !== "impl" && parent?.kind !== "trait") return [signature];
  const known = file.shared(ownerTexts);
  const text = known.get(parent) ?? signatureOf(file, parent);
  known.set(parent, text);
  return [{ role: "owner", text }, signature];
}

/** Only from a trait in the same file, so that a statement does not depend on which other files are read. */
function inheritedContract(file: SourceFile, { parent, name }: Item): StatementPart[] {
  if (parent?.kind !== "impl") return [];
  const traits = file.shared(traitsByName).get(traitNameOf(parent)) ?? [];
  const beside = traits.filter((trait) => trait.parent === parent.parent);
  return (beside.length > 0 ? beside : traits).flatMap(({ children }) => {
    const declaration = children.find((member) => member.name === name && member.clauses.length > 0);
    return declaration ? [...headerOf(file, declaration), ...contractOf(file, declaration)] : [];
  });
}

function traitsByName({ outline }: SourceFile): Map<string, Item[]> {
  const traits = new Map<string, Item[]>();
  for (const item of outline.items) if (item.kind === "trait") append(traits, item.name, item);
  return traits;
}

function ownerTexts(): Map<Item, string> {
  return new Map();
}

function signatureOf(file: SourceFile, item: Item): string {
  const { node, body, value, last } = item;
  const clause = node && "clauses" in node ? node.clauses[0] : undefined;
  const end = clause?.first ?? (value ? value.first - 1 : body < 0 ? last + 1 : body);
  const [name] = node && "header" in node ? specificationOf(node.header.attributes) : [];
  if (name?.kind !== "parameter" || node?.kind !== "fn" || !node.result) return printItem(file, item, end - 1);
  // `#[verus_spec(r => …)]` names the result apart from the signature.
  const result = name.type ? printCode(file, name) : `${printCode(file, name)}: ${printCode(file, node.result)}`;
  const where = node.where ? ` ${printCode(file, node.where)}` : "";
  return `${printItem(file, item, node.result.first - 1)} (${result})${where}`;
}

function contractOf(file: SourceFile, { node, attributes }: Item): StatementPart[] {
  if (!node || !("clauses" in node)) return [];
  const clauses = [...specificationOf(node.header.attributes), ...node.clauses];
  const attributed = attributes.flatMap(({ metas }) =>
    metas.flatMap(({ name, args }) => {
      const role = args < 0 ? undefined : CONTRACT_ATTRIBUTE.exec(name)?.[1];
      return role === undefined ? [] : [{ role, text: printCondition(file, file.tokens.inside(args)) }];
    }),
  );
  return [...attributed, ...clauses.flatMap((clause) => (clause.kind === "clause" ? partsOfClause(file, clause) : []))];
}

function partsOfClause(file: SourceFile, clause: Clause): StatementPart[] {
  const { keyword: role, operands, first, last } = clause;
  if (PROOF_CLAUSES.has(role)) return [];
  const isWhole = UNSPLIT_CLAUSES.has(role) || operands.length === 0 || operands.some(({ kind }) => kind === "clause");
  if (isWhole) return [{ role, text: printCode(file, clause, { first: first + 1, last }) }];
  return operands.map((operand) => ({ role, text: printCode(file, operand) }));
}

/** What all the sites of one function share. A function may hold thousands. */
interface Contracted {
  readonly own: readonly StatementPart[];
  readonly inherited: readonly StatementPart[];
  readonly statement: Statement;
  /** The first `by` in its body, or else its last token. */
  readonly firstBy: number;
  /** Its assertions that have a proof, outermost first. Only a site after `firstBy` needs them. */
  assertions?: readonly Assert[];
}

function contractedItems(): Map<Item, Contracted> {
  return new Map();
}

function contracted(file: SourceFile, item: Item): Contracted {
  const known = file.shared(contractedItems).get(item);
  if (known) return known;
  const [own, inherited] = [[...headerOf(file, item), ...contractOf(file, item)], inheritedContract(file, item)];
  const firstBy = item.body < 0 ? item.last : file.tokens.find(BY, item.body, item.last);
  const fresh = { own, inherited, statement: statementFrom([...own, ...inherited]), firstBy };
  file.shared(contractedItems).set(item, fresh);
  return fresh;
}

/** An `admit()` in `assert(p) by { … }` makes `p` believed, whatever the contract says. */
function contractAt(file: SourceFile, item: Item, node: Node, token: number): Statement {
  const shared = contracted(file, item);
  if (token <= shared.firstBy) return shared.statement;
  shared.assertions ??= provedAssertions(file, node);
  const innermost = shared.assertions.findLast(({ proof }) => proof && proof.first <= token && token <= proof.last);
  if (!innermost) return shared.statement;
  const last = innermost.condition.last + (innermost.parameters ? 0 : 1);
  const assertion = { role: "assertion", text: printCode(file, innermost, { first: innermost.first, last }) };
  return statementFrom([...shared.own, assertion, ...shared.inherited]);
}

function provedAssertions(file: SourceFile, root: Node): Assert[] {
  const assertions: Assert[] = [];
  file.visit(root, (node) => {
    if (node.kind === "assert" && node.proof) assertions.push(node);
    return undefined;
  });
  return assertions;
}
