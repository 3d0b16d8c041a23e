/** A file's axioms, with what each mentions. */
import { hasMeta } from "../../syntax/attributes.js";
import type { Item } from "../../syntax/outline/model.js";
import { qualifiedName, readBindings, resultType } from "../../syntax/outline/navigate.js";
import type { SourceFile } from "../../syntax/source-file.js";
import type { Range, Span, Tokens } from "../../syntax/tokens.js";
import type { Fact } from "../../semantic/codebase.js";
import { mentionsIn, type Mention } from "./mentions.js";

/** Plain data. Its range is that of the name. */
export interface AxiomRecord extends Range {
  readonly name: string;
  /** Its path within the file, such as `Stack::axiom_len`. */
  readonly item: string;
  /** Its index among the file's items. */
  readonly itemIndex: number;
  readonly line: number;
  readonly column: number;
  readonly form: "axiom" | "external-body";
  readonly broadcast: boolean;
  readonly mentions: readonly Mention[];
}

export const axiomsFact: Fact<AxiomRecord[]> = { name: "axioms", collect: findAxioms };

export function isAxiom({ kind, mode, modifiers, attributes }: Item): boolean {
  if (kind !== "fn" || mode !== "proof") return false;
  return modifiers.includes("axiom") || hasMeta(attributes, "verifier::external_body");
}

export function isBroadcast({ modifiers, attributes }: Item): boolean {
  return modifiers.includes("broadcast") || hasMeta(attributes, "verifier::broadcast_forall");
}

export function findAxioms(file: SourceFile): AxiomRecord[] {
  const { tokens } = file;
  return file.outline.items.filter(isAxiom).map((item) => ({
    ...tokens.range(item.nameToken),
    ...file.lines.position(tokens.start(item.nameToken)),
    name: item.name,
    item: qualifiedName(item),
    itemIndex: item.index,
    form: item.modifiers.includes("axiom") ? "axiom" : "external-body",
    broadcast: isBroadcast(item),
    mentions: mentionsOf(tokens, item),
  }));
}

function mentionsOf(tokens: Tokens, item: Item): Mention[] {
  const owner = item.parent?.kind === "impl" || item.parent?.kind === "trait" ? item.parent : undefined;
  const types: (Span | undefined)[] = [
    owner?.type,
    ...readBindings(tokens, item.params).map(({ type }) => type),
    resultType(tokens, item),
    owner?.target,
    owner?.kind === "trait" ? { first: owner.nameToken, last: owner.nameToken } : undefined,
    item.generics,
    item.where,
    owner?.generics,
    owner?.where,
  ];
  const mentions = [
    ...types.flatMap((span) => (span ? mentionsIn(tokens, span, "type") : [])),
    ...item.clauses.flatMap(({ first, last }) => mentionsIn(tokens, { first: first + 1, last }, "expression")),
  ];
  return [...new Map(mentions.map((mention) => [JSON.stringify(mention), mention])).values()];
}
