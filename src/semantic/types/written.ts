/** A type as it is written, reduced to what finding its methods needs. */
import { trimmed } from "../../common/trimmed.js";
import type { Path } from "../../syntax/tree/base.js";
import type { Node } from "../../syntax/tree/nodes.js";
import { segmentNames } from "../../syntax/tree/text.js";
import type { GenericArgument } from "../../syntax/tree/types.js";
import { typesIn } from "./type-refs.js";

export interface WrittenType {
  /** `()` for a tuple and `[]` for a slice or array. Empty where the type is not understood. */
  readonly path: readonly string[];
  /** Of the last segment that has any, without lifetimes and `Name = Type` bindings. */
  readonly args: readonly WrittenType[];
  /** The `T` and `Trait` of `<T as Trait>::path`. */
  readonly qualifier: { readonly type: WrittenType; readonly trait: WrittenType | undefined } | undefined;
  /** Set where the path is a trait's. */
  readonly keyword: "impl" | "dyn" | undefined;
  /** How many references and pointers lead to the type that the other fields describe. */
  readonly references: number;
}

export function writtenType(
  path: WrittenType["path"],
  args: WrittenType["args"],
  qualifier?: WrittenType["qualifier"],
): WrittenType {
  return { path: trimmed(path), args: trimmed(args), qualifier, keyword: undefined, references: 0 };
}

const NOT_UNDERSTOOD = writtenType([], []);
const PLAIN_NAME = /^(?:[A-Z]\w*|[iuf]\d+|[iu]size|bool|int|nat|str|char)$/;

/** Types cross threads as their canonical text, which is small and serves as their key. */
export function parseType(text: string): WrittenType {
  if (PLAIN_NAME.test(text)) return writtenType([text], []);
  return reduce(typesIn(text)[0]);
}

/** For the canonical text of a type or of a receiver. */
export function isMutableReference(text: string): boolean {
  return /^&(?:'\w+ )?mut\b/.test(text);
}

/** The arguments that stand for type and const parameters, in their order. */
export function positionalArguments(args: readonly GenericArgument[]): GenericArgument[] {
  return args.filter(({ kind }) => kind !== "lifetime" && kind !== "constraint");
}

function reduce(node: Node | undefined): WrittenType {
  switch (node?.kind) {
    case "path":
      return reducePath(node);
    case "reference-type":
    case "pointer-type": {
      const target = reduce(node.type);
      return { ...target, references: target.references + 1 };
    }
    case "parenthesized-type":
      return reduce(node.type);
    case "tuple-type":
      return writtenType(["()"], node.types.map(reduce));
    case "array-type":
      return writtenType(["[]"], [reduce(node.type)]);
    case "function-type":
      return writtenType([node.keyword], []);
    case "bounds-type": {
      const first = node.bounds.find((bound) => bound.kind === "trait-bound");
      return { ...reduce(first?.trait), keyword: node.keyword ?? "dyn" };
    }
    default:
      return NOT_UNDERSTOOD;
  }
}

function reducePath(path: Path): WrittenType {
  const { qualifier, segments } = path;
  const args = segments.findLast((segment) => segment.arguments.length > 0)?.arguments ?? [];
  return writtenType(
    segmentNames(path),
    positionalArguments(args).map(reduce),
    qualifier && { type: reduce(qualifier.type), trait: qualifier.trait && reduce(qualifier.trait) },
  );
}
