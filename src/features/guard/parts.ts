/** An item taken apart into what a proof may not change. */
import { findMeta, type Attribute, type Meta } from "../../syntax/attributes.js";
import type { Clause, Item, Wrapper } from "../../syntax/outline/model.js";
import { resultColon, resultType } from "../../syntax/outline/navigate.js";
import { endsValue, readPath, splitAtCommas } from "../../syntax/shapes.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { tagSet } from "../../syntax/tags.js";
import type { Span, Tokens } from "../../syntax/tokens.js";
import { AMBIENT_CRATES } from "../../semantic/std/prelude.js";
import { conditionsOf, metaText, significantMetas, waivesProof } from "../comparison/attributes.js";
import { fixedText, joined, type Piece } from "./fixed-text.js";

export interface Parts {
  /** Its `cfg`s, and the macros that it stands in. */
  readonly presence: readonly Piece[];
  /** With its attributes, and the header of the inherent impl around it. */
  readonly signature: readonly Piece[];
  readonly contract: readonly Piece[];
  /** Empty for a lemma, and where the body is a list of items. */
  readonly body: readonly Piece[];
}

const partsCache = (): Map<Item, Parts> => new Map();

export function partsOf(file: SourceFile, item: Item): Parts {
  const cache = file.shared(partsCache);
  const parts = cache.get(item) ?? {
    presence: presenceOf(file.tokens, item),
    signature: signatureOf(file, item),
    contract: contractOf(file, item),
    body: bodyOf(file, item),
  };
  cache.set(item, parts);
  return parts;
}

export function isInherentImpl(item: Item | undefined): item is Item & { kind: "impl" } {
  return item?.kind === "impl" && !item.target;
}

export function isMacro({ kind }: Item): boolean {
  return kind === "macro-rules" || kind === "macro-call";
}

export function isLemma({ kind, mode }: Item): boolean {
  return kind === "fn" && mode === "proof";
}

export function metaPieces(tokens: Tokens, metas: readonly Meta[]): Piece[] {
  const pieces = metas.map((meta) => ({ text: metaText(tokens, meta), token: meta.first }));
  return sorted(pieces.map((piece) => [piece]));
}

function sorted(lists: readonly Piece[][]): Piece[] {
  const byText = new Map(lists.map((pieces) => [joined(pieces), pieces]));
  return [...byText.keys()].sort().flatMap((text) => byText.get(text) ?? []);
}

/** Which block a method is in does not matter, so an inherent impl counts as part of each member. */
function layersOf(item: Item): Item[] {
  return isInherentImpl(item.parent) ? [item.parent, item] : [item];
}

function wrappersOf(item: Item): Wrapper[] {
  const wrappers: Wrapper[] = [];
  for (const layer of layersOf(item)) for (let at = layer.wrapper; at; at = at.outer) wrappers.push(at);
  return wrappers;
}

const PLAIN_WRAPPERS = new Set(["verus", "verus_", "verus_impl", "verus_trait_impl"]);

function presenceOf(tokens: Tokens, item: Item): Piece[] {
  const wrappers = wrappersOf(item);
  const own = significantMetas(
    tokens,
    layersOf(item).flatMap(({ attributes }) => attributes),
  ).filter(({ name }) => name === "cfg" || name === "path" || name === "test");
  const inherited = significantMetas(
    tokens,
    wrappers.flatMap(({ attributes }) => attributes),
  );
  const macros = wrappers.flatMap(({ first, attributes, name, opener }) => {
    const { segments } = readPath(tokens, (attributes.at(-1)?.last ?? first - 1) + 1, "expression");
    const crate = segments.slice(0, -1).find((segment) => segment !== "");
    const isPlain = PLAIN_WRAPPERS.has(name) && (crate === undefined || AMBIENT_CRATES.has(crate));
    return isPlain ? [] : [{ text: `${segments.join("::")}!`, token: opener }];
  });
  return [...metaPieces(tokens, [...own, ...inherited]), ...macros];
}

const SAID_BY_OTHER_PARTS = new Set(["cfg", "path", "test", "verifier::spec", "verifier::proof"]);

function attributePieces(tokens: Tokens, item: Item): Piece[] {
  const contract = contractAttribute(item);
  // Without `external_body` a spec function gains a definition, and a type its fields.
  const mayLoseWaiver =
    item.mode !== "spec" && !["struct", "enum", "union"].includes(item.kind) && !isInherentImpl(item);
  const metas = significantMetas(tokens, item.attributes).filter((meta) => {
    if (meta === contract || SAID_BY_OTHER_PARTS.has(meta.name)) return false;
    return !(waivesProof(meta) && (mayLoseWaiver || meta.name === "verifier::external"));
  });
  const waivers = new Set(metas.filter((meta) => waivesProof(meta) && !isInherentImpl(item)).map(({ first }) => first));
  return metaPieces(tokens, metas).map((piece) => (waivers.has(piece.token) ? { ...piece, missable: "old" } : piece));
}

/** The `verus_spec` that the outline reads clauses from. Any further one is compared as an attribute. */
function contractAttribute({ attributes }: Item): Meta | undefined {
  return findMeta(attributes, "verus_spec");
}

const CONTAINERS = new Set(["mod", "impl", "trait", "extern-block", "state-machine"]);
const HAS_CODE = new Set(["fn", "const", "static", "macro-rules", "macro-call", "transition"]);

/** The last token before the contract and the body. */
export function headerEnd({ kind, clauses, head, body, value, last }: Item, tokens: Tokens): number {
  const inline = clauses.find(({ first }) => first > head && (body < 0 || first < body));
  if (inline) return inline.first - 1;
  if (value) return value.first - 2;
  if (kind === "state-machine") return tokens.findOuter(BRACE, body + 1, last) - 1;
  if (body >= 0 && (CONTAINERS.has(kind) || HAS_CODE.has(kind))) return body - 1;
  return tokens.tag(last) === ";" ? last - 1 : last;
}

const BRACE = tagSet("{");
const SAID_BY_MODE = tagSet("spec", "proof", "axiom", "exec", "broadcast");

function signatureOf(file: SourceFile, item: Item): Piece[] {
  const { tokens } = file;
  const { head, keyword, parent, type } = item;
  const read = (first: number, last: number): Piece[] => fixedText(file, { first, last });
  const outer = isInherentImpl(parent) ? signatureOf(file, parent) : [];
  const start = [...outer, ...attributePieces(tokens, item), { text: item.mode, token: keyword }];
  const end = headerEnd(item, tokens);
  if (item.kind !== "fn") {
    const isInline = item.kind === "mod" && item.body >= 0;
    return [...start, ...read(head, end), ...(isInline ? [{ text: "{", token: item.body }] : [])];
  }
  const words: Piece[] = [];
  for (let index = head; index < keyword; index++) {
    if (!tokens.isIn(index, SAID_BY_MODE)) words.push({ text: tokens.text(index), token: index });
    else if (tokens.tag(index + 1) === "(") index = tokens.partner(index + 1);
  }
  const isDeclaration = item.body < 0 && !item.modifiers.includes("axiom");
  // A lemma that was only declared may gain a proof.
  const ending: Piece[] =
    isDeclaration && item.mode !== "spec"
      ? [{ text: ";", token: item.last, missable: isLemma(item) ? "new" : undefined }]
      : [];
  if (!type) return [...start, ...words, ...read(keyword, end), ...ending];
  const tracked = [type.first, type.first + 1].filter((index) => tokens.tag(index) === "tracked");
  return [
    ...start,
    ...words,
    ...read(keyword, type.first - 1),
    ...tracked.map((token) => ({ text: "tracked", token })),
    ...fixedText(file, resultType(tokens, item)),
    ...read(type.last + 1, end),
    ...ending,
  ];
}

const UNORDERED = new Set(["requires", "ensures", "recommends", "default_ensures"]);
const WHEN = tagSet("when");
const VIA = tagSet("via");

function contractOf(file: SourceFile, item: Item): Piece[] {
  const { tokens } = file;
  const clauses = [...item.clauses.flatMap((clause) => clausePieces(file, clause)), ...headerCalls(file, item)];
  if (clauses.length === 0) return [];
  const attribute = contractAttribute(item);
  const conditions = (attribute ? conditionsOf(tokens, attribute) : []).flatMap((each) => fixedText(file, each));
  // Naming the result changes nothing until the contract uses that name.
  const words = new Set(clauses.map(({ text }) => text));
  const name = resultPatterns(tokens, item, attribute).flatMap((pattern) => fixedText(file, pattern));
  return [
    ...conditions,
    ...(name.some(({ text, token }) => tokens.isName(token) && words.has(text)) ? name : []),
    ...clauses,
  ];
}

function resultPatterns(tokens: Tokens, { type, clauses }: Item, attribute: Meta | undefined): Span[] {
  const clause = attribute && clauses.find(({ first }) => first > attribute.first && first < attribute.last);
  return [
    ...(clause ? [{ first: attribute.args + 1, last: clause.first - 2 }] : []),
    ...(type ? [{ first: type.first + 1, last: resultColon(tokens, type.first) - 1 }] : []),
  ];
}

function clausePieces(file: SourceFile, { keyword, first, last }: Clause): Piece[] {
  const { tokens } = file;
  if (keyword === "by") return [];
  // The measure is proof text, but its `when` limits where a spec function is defined.
  const start = keyword === "decreases" ? tokens.findOuter(WHEN, first, last + 1) : first;
  const via = tokens.findOuter(VIA, start, last + 1);
  const hasProof =
    (keyword === "decreases" || keyword === "recommends") && endsValue(tokens, via - 1) && via > start + 1;
  const span = { first: start + 1, last: hasProof && tokens.isWord(via + 1) ? via - 1 : last };
  const label = { text: keyword, token: first };
  if (start > last) return [];
  if (!UNORDERED.has(keyword)) return [label, ...fixedText(file, span, { isSpec: true })];
  const conditions = splitAtCommas(tokens, span, "expressions").map((condition) => [
    ...fixedText(file, condition, { isSpec: true }),
    { text: ",", token: condition.last },
  ]);
  return conditions.length === 0 ? [] : [label, ...sorted(conditions)];
}

const HEADER_CALLS = /^(?:requires|ensures|recommends|returns|decreases_when|no_unwind\w*|opens_invariants\w*)$/;
const BEFORE_HEADER_CALL = tagSet("{", ";", "::");

/** Clauses expand to calls such as `requires([…]);` at the top of the body, and can be written that way. */
function headerCalls(file: SourceFile, { kind, body, last }: Item): Piece[] {
  const { tokens } = file;
  const pieces: Piece[][] = [];
  if (kind !== "fn" || body < 0) return [];
  for (let index = body + 1; index < last; index = tokens.next(index)) {
    if (tokens.tag(index + 1) !== "(" || !tokens.isIn(index - 1, BEFORE_HEADER_CALL)) continue;
    if (HEADER_CALLS.test(tokens.name(index)))
      pieces.push(fixedText(file, { first: index, last: tokens.partner(index + 1) }));
  }
  return pieces.flat();
}

function bodyOf(file: SourceFile, item: Item): Piece[] {
  const { kind, value, body, mode, attributes, children } = item;
  if (!HAS_CODE.has(kind) || isLemma(item) || (!value && body < 0)) return [];
  const { first, last } = value ?? file.tokens.inside(body);
  const span = { first: afterInnerAttributes(attributes, first), last };
  if (kind === "transition") return withoutProofs(file, span);
  return fixedText(file, span, { isSpec: mode === "spec", without: isMacro(item) ? [] : children });
}

function afterInnerAttributes(attributes: readonly Attribute[], first: number): number {
  return Math.max(first, (attributes.at(-1)?.last ?? 0) + 1);
}

const BY = tagSet("by");

/** A transition's `assert` is a claim about the machine. Only its `by { … }` is proof. */
function withoutProofs(file: SourceFile, span: Span): Piece[] {
  const { tokens } = file;
  const proofs: Span[] = [];
  for (let by = tokens.find(BY, span.first, span.last); by < span.last; by = tokens.find(BY, by + 1, span.last)) {
    if (tokens.tag(by + 1) === "{" && endsValue(tokens, by - 1))
      proofs.push({ first: by, last: tokens.partner(by + 1) });
  }
  return fixedText(file, span, { isSpec: true, without: proofs });
}
