/** The outside functions that a Verus file gives specifications to. */
import { hasMeta } from "../../syntax/attributes.js";
import type { Item } from "../../syntax/outline/model.js";
import { readBindings } from "../../syntax/outline/navigate.js";
import { readPath, skipAngles, typePath } from "../../syntax/shapes.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { tagSet } from "../../syntax/tags.js";
import type { Span, Tokens } from "../../syntax/tokens.js";
import { boundName, importLeavesOf } from "../../semantic/use-trees.js";
import { tokensOutsideMacroRules, withExpansions } from "./macro-expansion.js";
import { OTHER_TYPE } from "./mir-usage.js";
import { canonicalName, stdPath, wellKnownPaths } from "./names.js";

export interface Specification {
  /** The type, trait or module, by its full path if the file's imports tell it. */
  readonly owner: string;
  readonly member: string;
  /** For `<Owner as Trait>::member`. */
  readonly trait?: string;
}

/** The owner where a macro repeats a specification over a list of types, which are primitives in practice. */
export const ANY_PRIMITIVE = "$";

type Namer = (segments: readonly string[]) => string;

/** vstd cannot name this private function, so it specifies one of its own that Verus puts in its place. */
const STAND_INS = new Map([["arguments_new", { owner: "std::fmt::Arguments", member: "new" }]]);

const AS_OR_SEMICOLON = tagSet("as", ";");

export function specificationsIn(original: SourceFile): Specification[] {
  const files = withExpansions(original);
  const nameOf = namerFor(files);
  return files.flatMap(({ tokens, outline }) => {
    const assumed = [...tokensOutsideMacroRules(tokens)]
      .filter((index) => tokens.tag(index) === "assume_specification")
      .map((index) => (tokens.tag(index + 1) === "<" ? skipAngles(tokens, index + 1) : index + 1))
      .filter((index) => tokens.tag(index) === "[")
      .flatMap((bracket) => readCallee(tokens, bracket + 1, nameOf));
    const declared = outline.items.flatMap((item) => {
      if (item.kind === "trait") return traitMethods(tokens, item, nameOf);
      return hasMeta(item.attributes, "verifier::external_fn_specification") ? wrappedCall(tokens, item, nameOf) : [];
    });
    return [...assumed, ...declared].filter(({ member }) => !member.startsWith("$"));
  });
}

function namerFor(files: readonly SourceFile[]): Namer {
  const known = wellKnownPaths();
  for (const file of files) {
    const leaves = file.outline.items.flatMap((item) => (item.kind === "use" ? importLeavesOf(file, item) : []));
    for (const leaf of leaves) {
      const name = boundName(leaf);
      // After `use core::str`, `str::len` still means the primitive's method.
      if (name !== undefined && name !== "str" && name !== "char") known.set(name, leaf.path);
    }
  }
  return (written) => {
    const [first = "", ...rest] = written.filter((segment) => segment !== "");
    if (first.startsWith("$")) return ANY_PRIMITIVE;
    const path = [...(known.get(first) ?? [first]), ...rest];
    return canonicalName(stdPath(path) ?? path);
  };
}

function readCallee(tokens: Tokens, first: number, nameOf: Namer): Specification[] {
  if (tokens.tag(first) !== "<") {
    const { segments } = readPath(tokens, first, "type");
    const standIn = STAND_INS.get(segments.join("::"));
    if (standIn) return [standIn];
    const member = segments.pop();
    return member === undefined || segments.length === 0 ? [] : [{ owner: nameOf(segments), member }];
  }
  const end = skipAngles(tokens, first);
  const [member] = readPath(tokens, end + 1, "expression").segments;
  if (member === undefined) return [];
  const as = tokens.findOuter(AS_OR_SEMICOLON, first + 1, end);
  const owner = typeName(tokens, { first: first + 1, last: as - 1 }, nameOf);
  return [as < end ? { owner, member, trait: nameOf(readPath(tokens, as + 1, "type").segments) } : { owner, member }];
}

function typeName(tokens: Tokens, type: Span, nameOf: Namer): string {
  switch (tokens.tag(type.first)) {
    case "[": {
      const closer = tokens.partner(type.first);
      return tokens.findOuter(AS_OR_SEMICOLON, type.first + 1, closer) < closer ? "array" : "slice";
    }
    case "&":
      return "reference";
    case "*":
      return "pointer";
    case "(":
      return "tuple";
    default: {
      const path = typePath(tokens, type);
      return /^[A-Z]$/.test(path.join("::")) ? OTHER_TYPE : nameOf(path);
    }
  }
}

function traitMethods(tokens: Tokens, { children }: Item, nameOf: Namer): Specification[] {
  const marker = children.find(({ name }) => name === "ExternalTraitSpecificationFor");
  if (!marker) return [];
  const owner = nameOf(readPath(tokens, marker.nameToken + 2, "type").segments);
  return children
    .filter(({ kind, mode }) => kind === "fn" && mode === "exec")
    .map(({ name }) => ({ owner, member: name }));
}

/** The body of an `external_fn_specification` is one call: of a path, or of a method on the first parameter. */
function wrappedCall(tokens: Tokens, { body, params }: Item, nameOf: Namer): Specification[] {
  if (body < 0) return [];
  const first = tokens.tag(body + 1) === "unsafe" ? body + 3 : body + 1;
  if (tokens.tag(first + 1) !== ".") return readCallee(tokens, first, nameOf);
  const type = readBindings(tokens, params)[0]?.type;
  if (!type) return [];
  let referent = type.first;
  while (["&", "<lifetime>", "mut"].includes(tokens.tag(referent))) referent++;
  return [{ owner: typeName(tokens, { ...type, first: referent }, nameOf), member: tokens.name(first + 2) }];
}
