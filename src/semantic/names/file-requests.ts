/** The further files that one file makes the compiler read: by `mod name;` and by `include!`. */
import { attributesStart, hasMeta, readAttribute, type Attribute } from "../../syntax/attributes.js";
import { QUOTING_MACROS, withAliases } from "../../syntax/known-macros.js";
import type { Item } from "../../syntax/outline/model.js";
import { itemAt } from "../../syntax/outline/navigate.js";
import { isMacroCall, pathStart, readPath, splitAtCommas, stringValue } from "../../syntax/shapes.js";
import type { SourceFile } from "../../syntax/source-file.js";
import type { Range, Span, Tokens } from "../../syntax/tokens.js";
import { joinPath, type ModuleName } from "./module-files.js";

/**
 * A healthy checkout may lack the file of a request that is under a `cfg` (`conditional`) or in a macro's arguments.
 * A `speculative` one is in a macro's definition, where the path depends on the place of use.
 */
export type Necessity = "required" | "conditional" | "macro-argument" | "speculative";

interface Request extends Range {
  readonly line: number;
  readonly necessity: Necessity;
}

export interface ModuleRequest extends Request, ModuleName {
  readonly kind: "mod";
  /** The inline modules around it, outermost first. */
  readonly inline: readonly ModuleName[];
}

export interface IncludeRequest extends Request {
  readonly kind: "include";
  /** What the path starts from. It is `computed` where only the compiler can tell. */
  readonly base: "file" | "package" | "build-output" | "computed";
  readonly path: string;
  /** Whether it stands among items, as against in an expression. */
  readonly isItem: boolean;
}

export type FileRequest = ModuleRequest | IncludeRequest;

/** Use through `file.shared(fileRequestsOf)`. */
export function fileRequestsOf(file: SourceFile): FileRequest[] {
  const modules = file.outline.items.filter(({ kind, last }) => kind === "mod" && file.tokens.tag(last) === ";");
  return [...modules.flatMap((item) => moduleRequests(file, item)), ...includeRequests(file)];
}

/** The path of an included file, given that of the file that includes it and the folder of its package. */
export function includedPath(
  { base, path }: IncludeRequest,
  folder: string,
  home: string | undefined,
): string | undefined {
  if (base === "file") return joinPath(folder, path);
  return base === "package" && home !== undefined ? home + path : undefined;
}

export function modulePathsOf(tokens: Tokens, { attributes }: Item): string[] | undefined {
  const metas = attributes.flatMap((attribute) => attribute.metas);
  const paths = metas.filter(({ name, last }) => name === "path" && tokens.tag(last) === "<string>");
  if (paths.length === 0) return undefined;
  const usualPlace = paths.every(({ conditions }) => conditions.length > 0) ? [""] : [];
  return [...paths.map(({ last }) => stringValue(tokens, last)), ...usualPlace];
}

function moduleRequests(file: SourceFile, item: Item): ModuleRequest[] {
  const { tokens, lines } = file;
  const nameOf = (module: Item): ModuleName => ({ name: module.name, modulePaths: modulePathsOf(tokens, module) });
  const inline = enclosing(item.parent)
    .filter(({ kind }) => kind === "mod")
    .reverse();
  const request = {
    kind: "mod" as const,
    ...tokens.range(item.keyword, item.last),
    ...nameOf(item),
    line: lines.lineOf(tokens.start(item.keyword)),
    necessity: necessityOf(file, item),
    inline: inline.map(nameOf),
  };
  if (!item.name.startsWith("$")) return [request];
  return argumentWords(file, item).map((name) => ({ ...request, name }));
}

/** The names that `mod $name;` may stand for: the words in this file's calls of the macro that holds it. */
function argumentWords({ tokens, outline }: SourceFile, module: Item): string[] {
  const macro = enclosing(module).find(({ kind }) => kind === "macro-rules");
  const words = new Set<string>();
  for (const { kind, name, body } of outline.items) {
    if (kind !== "macro-call" || name !== macro?.name) continue;
    for (let index = body; index < tokens.partner(body); index++)
      if (tokens.isName(index)) words.add(tokens.name(index));
  }
  return [...words];
}

function enclosing(innermost: Item | undefined): Item[] {
  const items: Item[] = [];
  for (let item = innermost; item; item = item.parent) items.push(item);
  return items;
}

function necessityOf({ outline }: SourceFile, item: Item | undefined, own: readonly Attribute[] = []): Necessity {
  const around = enclosing(item);
  if (around.some(({ kind }) => kind === "macro-rules")) return "speculative";
  const attributes = [...own, ...outline.attributes];
  for (const each of around) {
    attributes.push(...each.attributes);
    for (let wrapper = each.wrapper; wrapper; wrapper = wrapper.outer) attributes.push(...wrapper.attributes);
  }
  if (item?.inMacro) return "macro-argument";
  return hasMeta(attributes, "cfg") ? "conditional" : "required";
}

/** Found by token, so that an `include!` counts wherever it stands. */
function includeRequests(file: SourceFile): IncludeRequest[] {
  const { tokens, outline } = file;
  const names = withAliases(tokens, ["include"]);
  const requests: IncludeRequest[] = [];
  let quotedUpTo = -1;
  for (const bang of tokens.all("!")) {
    const name = bang - 1;
    if (bang < quotedUpTo || !isMacroCall(tokens, name)) continue;
    if (QUOTING_MACROS.has(tokens.name(name))) quotedUpTo = tokens.partner(bang + 1);
    if (!names.has(tokens.name(name))) continue;
    const item = itemAt(outline, name);
    const isItem = item?.keyword === name;
    const attribute = readAttribute(tokens, attributesStart(tokens, pathStart(tokens, name)));
    const necessity = necessityOf(file, item, attribute ? [attribute] : []);
    requests.push({
      kind: "include",
      ...tokens.range(name, tokens.partner(bang + 1)),
      ...includeTarget(tokens, tokens.inside(bang + 1)),
      line: file.lines.lineOf(tokens.start(name)),
      necessity: necessity === "required" && !isItem && item?.kind === "macro-call" ? "macro-argument" : necessity,
      isItem,
    });
  }
  return requests;
}

type PathPart = { readonly text: string } | { readonly variable: string | undefined };

function includeTarget(tokens: Tokens, args: Span): Pick<IncludeRequest, "base" | "path"> {
  const parts = pathParts(tokens, args);
  const path = parts.map((part) => ("text" in part ? part.text : "")).join("");
  const variables = parts.filter((part) => "variable" in part);
  const [first] = variables;
  if (!first) return { base: path === "" ? "computed" : "file", path };
  if (variables.some(({ variable }) => variable === "OUT_DIR")) return { base: "build-output", path };
  const isInPackage = variables.length === 1 && first === parts[0] && first.variable === "CARGO_MANIFEST_DIR";
  return { base: isInPackage ? "package" : "computed", path };
}

/** Evaluates string literals and `concat!`. A part that is neither is a variable, which only `env!` names. */
function pathParts(tokens: Tokens, args: Span): PathPart[] {
  return splitAtCommas(tokens, args, "expressions").flatMap(({ first, last }): PathPart[] => {
    if (first === last && tokens.tag(first) === "<string>") return [{ text: stringValue(tokens, first) }];
    const name = readPath(tokens, first, "expression").end - 1;
    const macro = isMacroCall(tokens, name) ? tokens.name(name) : undefined;
    if (macro === "concat") return pathParts(tokens, tokens.inside(name + 2));
    return [{ variable: macro === "env" ? stringValue(tokens, name + 3) : undefined }];
  });
}
