import type { Attribute, Meta } from "../../syntax/attributes.js";
import type { Item } from "../../syntax/outline/model.js";
import { qualify, resultType } from "../../syntax/outline/navigate.js";
import { readPath, splitAtCommas } from "../../syntax/shapes.js";
import { countLeading } from "../../syntax/sorted.js";
import type { SourceFile } from "../../syntax/source-file.js";
import type { Span, Tokens } from "../../syntax/tokens.js";
import { importLeavesOf } from "../use-trees.js";
import { cfgsIn, itemCfg } from "../cfg.js";
import type { Fact } from "../codebase.js";
import { fileRequestsOf, modulePathsOf } from "../names/file-requests.js";
import { blocksOf } from "./blocks.js";
import { Signatures } from "./signatures.js";
import type { FileSymbols, Slot, SymbolRecord, TypeRef } from "./symbol.js";
import { terminationNeedsFacts } from "./termination.js";
import { traitBounds, typeRef } from "./types.js";
import { SYMBOLS } from "./versions.js";

/** Collected for every crate rule. The module tree and the resolver stand on it. */
export const symbolsFact: Fact<FileSymbols> = { name: SYMBOLS, collect: collectSymbols };

const TELLING_ATTRIBUTES = new Set(["derive", "verifier::when_used_as_spec", "path"]);

function collectSymbols(file: SourceFile): FileSymbols {
  const { tokens, outline } = file;
  const blocks = file.shared(blocksOf);
  const signatures = new Signatures(tokens);
  const symbols = outline.items.map((item) => {
    const symbol = describe(file, signatures, item);
    symbol.block = blocks.get(item);
    return symbol;
  });
  for (const { owner } of outline.loops) {
    const symbol = owner && symbols[owner.index];
    if (symbol) symbol.hasLoop = true;
  }
  const metas = metasOf(outline.attributes);
  const includes = file.shared(fileRequestsOf).filter((request) => request.kind === "include");
  return { symbols, includes, attributes: metas.map(({ name }) => name), cfg: cfgsIn(tokens, outline.attributes) };
}

function metasOf(attributes: readonly Attribute[]): Meta[] {
  const all: Meta[] = [];
  for (const { metas } of attributes) for (const meta of metas) all.push(meta);
  return all;
}

function describe({ tokens, lines }: SourceFile, signatures: Signatures, item: Item): SymbolRecord {
  const { kind } = item;
  const nameStart = tokens.start(item.nameToken);
  const line = lines.lineOf(nameStart);
  const type = kind === "fn" || kind === "assume-specification" ? resultType(tokens, item) : item.type;
  // Every record has every field, since V8 reads objects of many shapes slowly. Those read most come first.
  const symbol: SymbolRecord = {
    kind,
    name: item.name,
    generics: item.generics && signatures.genericsOf(item),
    inMacro: item.inMacro,
    mode: item.mode,
    hasBody: item.body >= 0,
    specStandIn: undefined,
    type: type && signatures.type(type),
    params: undefined,
    receiver: undefined,
    nameStart,
    cfg: undefined,
    attributes: undefined,
    modifiers: item.modifiers.length > 0 ? item.modifiers : undefined,
    visibility: item.visibility,
    verified: item.verified,
    target: undefined,
    line,
    column: nameStart - lines.start(line) + 1,
    start: tokens.start(item.first),
    end: tokens.end(item.last),
    parent: item.parent?.index ?? -1,
    leaves: undefined,
    derives: undefined,
    block: undefined,
    supertraits: undefined,
    hasTerminationProof: undefined,
    hasLoop: undefined,
    fields: undefined,
    isConstructor: undefined,
    variants: undefined,
    variantFields: undefined,
    modulePaths: undefined,
    mentions: undefined,
  };
  if (item.attributes.length > 0 || item.wrapper?.attributes.length || item.wrapper?.outer)
    addAttributes(tokens, item, symbol);
  addDetails(tokens, signatures, item, symbol);
  return symbol;
}

function addAttributes(tokens: Tokens, item: Item, symbol: SymbolRecord): void {
  const metas = metasOf(item.attributes);
  if (metas.length > 0) symbol.attributes = metas.map(({ name }) => name);
  const cfg = itemCfg(tokens, item);
  if (cfg.length > 0) symbol.cfg = cfg;
  if (!metas.some(({ name }) => TELLING_ATTRIBUTES.has(name))) return;
  const derived = metas.flatMap(({ name, args }) =>
    name === "derive" && args >= 0 ? splitAtCommas(tokens, tokens.inside(args), "types") : [],
  );
  if (derived.length > 0) symbol.derives = derived.map(({ last }) => tokens.name(last));
  const standIn = metas.find(({ name, args }) => name === "verifier::when_used_as_spec" && args >= 0);
  if (standIn) symbol.specStandIn = tokens.name(tokens.partner(standIn.args) - 1);
  symbol.modulePaths = modulePathsOf(tokens, item);
}

function addDetails(tokens: Tokens, signatures: Signatures, item: Item, symbol: SymbolRecord): void {
  switch (item.kind) {
    case "fn":
    case "assume-specification": {
      const { receiver, slots } = signatures.slotsIn(item.params);
      if (receiver !== undefined) symbol.receiver = receiver;
      if (item.mode === "spec" && item.node?.kind === "fn" && terminationNeedsFacts(item.node))
        symbol.hasTerminationProof = true;
      symbol.params = slots;
      if (item.target) symbol.target = signatures.type(item.target);
      else if (symbol.attributes?.includes("verifier::external_fn_specification"))
        symbol.target = specifiedFunction(tokens, item, symbol.params[0]);
      break;
    }
    case "struct":
    case "union":
      symbol.fields = signatures.slotsIn(Math.max(item.body, item.params)).slots;
      if (item.body < 0) symbol.isConstructor = true;
      break;
    case "enum":
      addVariants(tokens, signatures, item, symbol);
      break;
    case "impl":
      if (item.target) symbol.target = signatures.type(item.target);
      break;
    case "trait":
      symbol.supertraits = item.target ? traitBounds(tokens, item.target) : [];
      break;
    case "use":
    case "broadcast-use":
    case "broadcast-group":
    case "extern-crate":
      symbol.leaves = importLeavesOf({ text: tokens.source }, item);
      break;
    case "macro-call":
      symbol.target = { path: readPath(tokens, item.head, "expression").segments, text: item.name };
      symbol.mentions = wordsIn(tokens, tokens.inside(item.body));
      break;
    case "macro-rules":
      symbol.mentions = item.body < 0 ? [] : wordsIn(tokens, tokens.inside(item.body));
      break;
    default:
  }
}

function addVariants(tokens: Tokens, signatures: Signatures, { body }: Item, symbol: SymbolRecord): void {
  const names = (body < 0 ? [] : splitAtCommas(tokens, tokens.inside(body), "expressions")).map(({ first }) => {
    let name = first;
    while (tokens.tag(name) === "#") name = tokens.next(name + 1);
    return name;
  });
  symbol.variants = names.map((name) => tokens.name(name));
  symbol.variantFields = names.flatMap((variant) =>
    signatures
      .slotsIn(tokens.isOpener(variant + 1) ? variant + 1 : -1)
      .slots.map(({ name, type }) => ({ name: `${tokens.name(variant)}.${name}`, type })),
  );
}

/** The function that an `external_fn_specification` is for: the one that its body ends by calling. */
function specifiedFunction(tokens: Tokens, { body }: Item, receiver: Slot | undefined): TypeRef | undefined {
  let closer = tokens.partner(body) - 1;
  while (closer > body && (tokens.tag(closer) === ";" || tokens.tag(closer) === "}")) closer--;
  if (body < 0 || tokens.tag(closer) !== ")") return undefined;
  const last = tokens.partner(closer) - 1;
  let first = last;
  while (first > body + 1 && ![".", "{", ";"].includes(tokens.tag(first - 1)))
    first = Math.min(first - 1, tokens.partner(first - 1));
  const called = typeRef(tokens, { first, last });
  return tokens.tag(first - 1) === "." ? { path: [], text: `<${receiver?.type.text ?? "_"}>::${called.text}` } : called;
}

function wordsIn(tokens: Tokens, { first, last }: Span): string[] {
  const words = new Set<string>();
  for (let index = first; index <= last; index++) if (tokens.isWord(index)) words.add(tokens.name(index));
  return [...words];
}

/** The index of the innermost symbol around an offset, or -1. */
export function symbolAt(symbols: readonly SymbolRecord[], offset: number): number {
  let index = countLeading(symbols, ({ start }) => start <= offset) - 1;
  while (index >= 0 && (symbols[index]?.end ?? Infinity) <= offset) index = symbols[index]?.parent ?? -1;
  return index;
}

/** A symbol's path within its file, the same as `qualifiedName` gives for its item. */
export function symbolPath(symbols: readonly SymbolRecord[], index: number): string {
  let path = "";
  for (let at = index; at >= 0; at = symbols[at]?.parent ?? -1) {
    const symbol = symbols[at];
    if (symbol) path = qualify(symbol, path);
  }
  return path;
}
