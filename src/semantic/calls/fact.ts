/** Lowers each item's signature, contract and body to steps. */
import { macroBodies } from "../../syntax/code.js";
import { specificationOf } from "../../syntax/outline/items.js";
import type { Item } from "../../syntax/outline/model.js";
import type { SourceFile } from "../../syntax/source-file.js";
import type { Parameter } from "../../syntax/tree/items.js";
import { isSelfParameter, type NodeOf } from "../../syntax/tree/nodes.js";
import { pathText } from "../../syntax/tree/text.js";
import { importLeavesOf } from "../use-trees.js";
import type { Fact } from "../codebase.js";
import { lowerClauses, lowerExpected, lowerFragments } from "./lower-scopes.js";
import { Lowering } from "./lowering.js";
import { ANY_COUNT, Flag, OPAQUE, Op, type FileSteps } from "./steps.js";

/** What the call graph stands on, beside the symbols. */
export const callsFact: Fact<FileSteps> = { name: "calls", collect: collectSteps };

function collectSteps(file: SourceFile): FileSteps {
  const l = new Lowering(file);
  for (const item of file.outline.items) {
    l.writer.context = item.mode;
    l.writer.flags = 0;
    l.inVerus = item.inVerus || item.kind === "macro-rules";
    l.hasInnerScopes = item.children.some(({ kind }) => kind !== "broadcast-use");
    lowerItem(l, item);
    lowerAbandoned(l, item);
    l.finishItem();
  }
  return l.writer.finish();
}

/** What the parser gave up on may hold calls too. Reading it may add further such stretches. */
function lowerAbandoned(l: Lowering, { first, last }: Item): void {
  const { abandoned } = l.file.tree.context;
  const indexOfOwn = (): number => abandoned.findIndex((span) => span.first >= first && span.last <= last);
  for (let index = indexOfOwn(); index >= 0; index = indexOfOwn()) {
    for (const span of abandoned.splice(index, 1)) lowerFragments(l, span);
  }
}

function lowerItem(l: Lowering, item: Item): void {
  const { tokens, writer } = l;
  const { node, body } = item;
  if (item.kind === "transition") {
    // A transition is ghost code, in which `assert … by { … }` may call lemmas.
    writer.context = "proof";
    lowerFragments(l, tokens.inside(body));
  }
  switch (node?.kind) {
    case "fn":
    case "assume-specification":
    case "const":
    case "static":
      lowerDeclaration(l, node);
      break;
    case "macro-item":
      writer.add(Op.macro, OPAQUE, pathText(node.call.path), ANY_COUNT, item.nameToken);
      writer.flags = Flag.inMacroArguments;
      lowerFragments(l, tokens.inside(body));
      break;
    case "macro-rules":
      for (const code of macroBodies(tokens, node)) {
        lowerFragments(l, code);
        l.locals.restore(0);
      }
      break;
    case "broadcast-use":
    case "broadcast-group":
      writer.context = "proof";
      for (const { path, end } of importLeavesOf(l.file, item))
        writer.add(Op.broadcast, OPAQUE, path.join("::"), ANY_COUNT, tokens.indexAt(end - 1));
      break;
    default:
  }
}

function lowerDeclaration(l: Lowering, node: NodeOf<"fn" | "assume-specification" | "const" | "static">): void {
  const { writer, locals } = l;
  const specification = specificationOf(node.header.attributes);
  const clauses = [...specification.filter((part) => part.kind === "clause"), ...node.clauses];
  if ("parameters" in node) bindSignature(l, node.parameters?.parameters ?? []);
  writer.flags = Flag.inContract;
  lowerClauses(
    l,
    clauses.filter(({ keyword }) => keyword === "with"),
  );
  const { mark } = locals;
  const named = specification.find((part) => part.kind === "parameter") ?? ("result" in node ? node.result : undefined);
  if (named?.pattern && clauses.length > 0) locals.bindPattern(named.pattern, writer.add(Op.result, OPAQUE, ""));
  lowerClauses(
    l,
    clauses.filter(({ keyword }) => keyword !== "with"),
  );
  locals.restore(mark);
  writer.flags = 0;
  const code = ("value" in node ? node.value : undefined) ?? ("body" in node ? node.body : undefined);
  if (!code) return;
  if (writer.context !== "spec" && (node.kind !== "fn" || node.result)) l.result = writer.add(Op.result, OPAQUE, "");
  lowerExpected(l, code, l.result);
}

function bindSignature({ writer, locals }: Lowering, parameters: readonly Parameter[]): void {
  let position = 0;
  for (const parameter of parameters) {
    const { pattern } = parameter;
    const value = isSelfParameter(parameter)
      ? writer.add(Op.self, OPAQUE, "")
      : writer.add(Op.parameter, OPAQUE, "", position++);
    if (pattern) locals.bindPattern(pattern, value);
  }
}
