/** A file's axioms, with what each mentions. */
import { hasMeta } from "../../syntax/attributes.js";
import type { Item } from "../../syntax/outline/model.js";
import { qualifiedName } from "../../syntax/outline/navigate.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { tagSet } from "../../syntax/tags.js";
import type { Range } from "../../syntax/tokens.js";
import type { FunctionItem } from "../../syntax/tree/items.js";
import type { Fact } from "../../semantic/codebase.js";
import { clausesOf } from "../../semantic/contracts.js";
import { calledName, isFalse, soleExpressionOf, unwrapped } from "../../semantic/expressions.js";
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
  /** An `admitted` one is a proof fn whose whole body is `admit()` or `assume(false)`. */
  readonly form: "axiom" | "external-body" | "admitted";
  readonly broadcast: boolean;
  readonly mentions: readonly Mention[];
}

const ADMISSIONS = tagSet("admit", "assume");

export const axiomsFact: Fact<AxiomRecord[]> = { name: "axioms", collect: findAxioms };

export function isBroadcast({ modifiers, attributes }: Item): boolean {
  return modifiers.includes("broadcast") || hasMeta(attributes, "verifier::broadcast_forall");
}

function findAxioms(file: SourceFile): AxiomRecord[] {
  return file.outline.items.flatMap((item) => {
    if (item.node?.kind !== "fn" || item.mode !== "proof") return [];
    const form = formOf(file, item, item.node);
    if (!form) return [];
    const range = file.nameRangeOf(item);
    return {
      ...range,
      ...file.lines.position(range.start),
      name: item.name,
      item: qualifiedName(item),
      itemIndex: item.index,
      form,
      broadcast: isBroadcast(item),
      mentions: mentionsOf(item, item.node),
    };
  });
}

function formOf(file: SourceFile, item: Item, { body }: FunctionItem): AxiomRecord["form"] | undefined {
  if (item.modifiers.includes("axiom")) return "axiom";
  if (hasMeta(item.attributes, "verifier::external_body")) return "external-body";
  const sole = body && file.has(ADMISSIONS, body) ? soleExpressionOf(body) : undefined;
  const proof = sole && unwrapped(sole);
  const isAdmit = proof?.kind === "call" && calledName(proof) === "admit" && proof.arguments.length === 0;
  return isAdmit || (proof?.kind === "assume" && isFalse(proof.condition)) ? "admitted" : undefined;
}

function mentionsOf(item: Item, { parameters, result, generics, where }: FunctionItem): Mention[] {
  const around = item.parent?.node;
  const impl = around?.kind === "impl" ? around : undefined;
  const trait = around?.kind === "trait" ? around : undefined;
  const owner = impl ?? trait;
  const subjects = [impl?.type, ...(parameters?.parameters ?? []).map(({ type }) => type), result?.type, impl?.trait];
  const rest = [...(trait?.bounds ?? []), generics, where, owner?.generics, owner?.where, ...clausesOf(item)];
  const mentions: Mention[] = [
    ...subjects.flatMap((node) => (node ? mentionsIn(node) : [])),
    ...(trait ? [{ path: [trait.name.text], role: "type" as const }] : []),
    ...rest.flatMap((node) => (node ? mentionsIn(node) : [])),
  ];
  return [...new Map(mentions.map((mention) => [JSON.stringify(mention), mention])).values()];
}
