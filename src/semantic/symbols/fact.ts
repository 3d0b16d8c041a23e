import type { Attribute, Meta } from "../../syntax/attributes.js";
import type { Item } from "../../syntax/outline/model.js";
import { qualify } from "../../syntax/outline/navigate.js";
import { splitAtCommas } from "../../syntax/shapes.js";
import { countLeading } from "../../syntax/sorted.js";
import type { SourceFile } from "../../syntax/source-file.js";
import type { Span, Tokens } from "../../syntax/tokens.js";
import type { Expression } from "../../syntax/tree/expressions.js";
import { segmentNames } from "../../syntax/tree/text.js";
import { importLeavesOf } from "../use-trees.js";
import { cfgsIn, itemCfg } from "../cfg.js";
import type { Fact } from "../codebase.js";
import { fileRequestsOf, modulePathsOf } from "../names/file-requests.js";
import { blocksOf } from "./blocks.js";
import { Signatures } from "./signatures.js";
import type { FileSymbols, Slot, SymbolRecord, TypeRef } from "./symbol.js";
import { terminationNeedsFacts } from "./termination.js";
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
  const { kind, node } = item;
  const nameStart = tokens.start(item.nameToken);
  const line = lines.lineOf(nameStart);
  // Every record has every field, since V8 reads objects of many shapes slowly. Those read most come first.
  const symbol: SymbolRecord = {
    kind,
    name: item.name,
    generics: node && "generics" in node && node.generics ? signatures.generics(node.generics, node.where) : undefined,
    inMacro: item.inMacro,
    mode: item.mode,
    hasBody: item.body >= 0,
    specStandIn: undefined,
    type: undefined,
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
  const { node } = item;
  switch (node?.kind) {
    case "fn":
    case "assume-specification": {
      const parameters = node.parameters?.parameters ?? [];
      symbol.receiver = signatures.receiver(parameters);
      symbol.params = signatures.parameters(parameters);
      symbol.type = node.result && signatures.type(node.result.type);
      if (node.kind !== "fn") symbol.target = node.target && signatures.type(node.target);
      else if (item.mode === "spec" && terminationNeedsFacts(node)) symbol.hasTerminationProof = true;
      else if (symbol.attributes?.includes("verifier::external_fn_specification"))
        symbol.target = specifiedFunction(signatures, node.body, symbol.params[0]);
      break;
    }
    case "struct":
    case "union":
      symbol.fields = signatures.fields(node.fields);
      if (node.fields?.isTuple !== false) symbol.isConstructor = true;
      break;
    case "enum": {
      const variants = node.variants?.variants.filter((variant) => variant.kind === "variant") ?? [];
      symbol.variants = variants.map(({ name }) => name.text);
      symbol.variantFields = variants.flatMap(({ name, fields }) => signatures.fields(fields, `${name.text}.`));
      break;
    }
    case "impl":
      symbol.type = signatures.type(node.type);
      symbol.target = node.trait && signatures.type(node.trait);
      break;
    case "trait":
      symbol.supertraits = signatures.bounds(node.bounds);
      break;
    case "type":
    case "const":
    case "static":
    case "global":
      symbol.type = node.type && signatures.type(node.type);
      break;
    case "use":
    case "broadcast-use":
    case "broadcast-group":
    case "extern-crate":
      symbol.leaves = importLeavesOf({ text: tokens.source }, item);
      break;
    case "macro-item":
      symbol.target = { path: segmentNames(node.call.path), text: item.name };
      symbol.mentions = wordsIn(tokens, tokens.inside(item.body));
      break;
    case "macro-rules":
      symbol.mentions = item.body < 0 ? [] : wordsIn(tokens, tokens.inside(item.body));
      break;
    default:
  }
}

/** The function that an `external_fn_specification` is for: the one that its body ends by calling. */
function specifiedFunction(
  signatures: Signatures,
  code: Expression | undefined,
  receiver: Slot | undefined,
): TypeRef | undefined {
  if (code?.kind === "call") return signatures.type(code.callee);
  if (code?.kind === "method-call") return { path: [], text: `<${receiver?.type.text ?? "_"}>::${code.name.text}` };
  const last = code?.kind === "block" ? code.statements.nodes.at(-1) : undefined;
  return last?.kind === "expression-statement" ? specifiedFunction(signatures, last.expression, receiver) : undefined;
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
