/** Ways to get code past the verifier that are no trust sites. Like those they are found by token, so inside any macro too. */
import { cfgsIn, findOption, isOnlyInTests, parseCfg } from "../../semantic/cfg.js";
import { importLeavesOf } from "../../semantic/use-trees.js";
import { readAttribute, type Attribute } from "../../syntax/attributes.js";
import type { Item } from "../../syntax/outline/model.js";
import { itemAt } from "../../syntax/outline/navigate.js";
import { namesIn } from "../../syntax/scan.js";
import { isMacroCall } from "../../syntax/shapes.js";
import type { SourceFile } from "../../syntax/source-file.js";
import type { Span } from "../../syntax/tokens.js";
import { significantMetas } from "../comparison/attributes.js";
import { BUILTIN_CONTRACT_WORDS } from "../comparison/contract-calls.js";
import type { FilePair } from "../comparison/pairing.js";
import { partsOf } from "../comparison/parts.js";
import type { Version } from "../comparison/version.js";
import { findSites } from "../holes/find.js";
import { quote } from "../holes/site.js";
import { unmatched, type Unmatched } from "./anchors.js";
import type { Edit } from "./edit.js";
import type { Reliance } from "./holes.js";

const ASSUMING = new Set(["assume", "assume_", "admit", "assume_new", "assume_new_fallback", "inline_air_stmt"]);
const SPLICING_MACROS = new Set(["include", "paste", "concat_idents"]);
/** The options that are set only while Verus runs. */
const VERIFIER_OPTIONS = ["verus_keep_ghost", "verus_keep_ghost_body", "verus_only"];
const GHOST_SWITCHES = /^verus_\w*(?:keep_ghost(?:_body)?|erase_ghost|only)$/;
const DIFFERS = "so the code that is verified may not be the code that runs";

export function newDisguises(edit: Edit, { before, after }: FilePair): Unmatched<Reliance>[] {
  const found = disguisesIn(edit, edit.after, after);
  return found.length === 0
    ? []
    : unmatched(edit, [after, found], [before, before.tokens.count > 0 ? disguisesIn(edit, edit.before, before) : []]);
}

function disguisesIn(edit: Edit, version: Version, file: SourceFile): Reliance[] {
  const { tokens } = file;
  const sites = new Set(file.shared(findSites).map(({ token }) => token));
  const found: Reliance[] = [];
  const add = (span: Span, message: string | undefined): void => {
    const { first, last } = span;
    if (message !== undefined)
      found.push({ first, last, sort: "disguise", content: file.canonical(span), message, help: "remove it" });
  };
  for (let index = 0; index < tokens.count; index++) {
    const attribute = tokens.tag(index) === "#" ? readAttribute(tokens, index) : undefined;
    if (attribute) {
      if (!sites.has(index)) add(attribute, attributeDoubt(file, attribute));
      add(attribute, cfgDoubt(edit, version, file, attribute));
      // Only contracts and triggers hold code.
      if (!attribute.metas.some(({ name }) => name === "verus_spec" || name === "trigger")) index = attribute.last;
    } else if (tokens.isName(index) && !sites.has(index)) {
      const isCall = isMacroCall(tokens, index) && itemAt(file.outline, index)?.keyword !== index;
      const message = wordDoubt(version, file, index);
      add({ first: index, last: isCall && message?.includes("!") ? tokens.partner(index + 2) : index }, message);
    }
  }
  return found;
}

function wordDoubt(version: Version, file: SourceFile, index: number): string | undefined {
  const { tokens } = file;
  const word = tokens.name(index);
  if (ASSUMING.has(word)) {
    // A type or module before it may be an alias for the verifier's own.
    const isBareCall = tokens.tag(index + 1) === "(" && tokens.tag(index - 1) !== "::";
    if (isBareCall || [".", "fn", "$"].includes(tokens.tag(index - 1))) return undefined;
    return `${quote(word)} is passed on, renamed or reached through another name, so it may be a hole`;
  }
  if (word.startsWith("verus_") && GHOST_SWITCHES.test(word))
    return `${quote(word)} tells verification from compilation, ${DIFFERS}`;
  if (!isMacroCall(tokens, index)) return undefined;
  if (SPLICING_MACROS.has(word)) return `${quote(`${word}!`)} brings in code that cannot be read here`;
  // The project's own macro can make a call of any word that it is given.
  const isInCode = itemAt(file.outline, index)?.kind === "fn";
  if (!isInCode || !version.resolver.definitions.ofKind("macro-rules").some(({ symbol }) => symbol.name === word))
    return undefined;
  const given = [...namesIn(file, tokens.inside(index + 2))].find((name) => BUILTIN_CONTRACT_WORDS.has(name));
  return given && `${quote(`${word}!`)} is given the word ${quote(given)}, of which it could make a contract`;
}

function attributeDoubt({ tokens, outline }: SourceFile, attribute: Attribute): string | undefined {
  const { metas, first } = attribute;
  if (metas.some(({ name }) => name.includes("$"))) return "this attribute is chosen by the macro's caller";
  const owner = itemAt(outline, first);
  const isInBody = owner?.kind === "fn" && first > owner.body && !owner.attributes.some((each) => each.first === first);
  const isInternal =
    metas.some(({ name }) => name === "verus::internal") ||
    (isInBody && significantMetas(tokens, [attribute]).some(({ name }) => name.startsWith("verifier::")));
  return isInternal ? "this attribute is for the verifier's own use, and can keep code from being checked" : undefined;
}

/** Code that a solver writes may depend on no option at all, since Verus checks only one build. */
function cfgDoubt(edit: Edit, version: Version, file: SourceFile, attribute: Attribute): string | undefined {
  const { tokens } = file;
  const paths = attribute.metas.filter(({ name }) => name === "path").flatMap(({ conditions }) => conditions);
  const predicates = [...cfgsIn(tokens, [attribute]), ...paths.map((condition) => parseCfg(tokens, condition))];
  if (predicates.length === 0) return undefined;
  const option = predicates.map((cfg) => findOption(cfg, VERIFIER_OPTIONS)).find((each) => each !== undefined);
  const owner = itemAt(file.outline, attribute.first);
  const matters = option !== undefined || (edit.hasTasks && !(isOnlyInTests(predicates) && owner?.kind === "mod"));
  if (!option?.isNegated && !(matters && governsExecCode(version, file, attribute, owner))) return undefined;
  return `this code depends on ${quote(option?.name ?? predicates.map(({ text }) => text).join())}, ${DIFFERS}`;
}

function governsExecCode(version: Version, file: SourceFile, attribute: Attribute, owner: Item | undefined): boolean {
  const runs = (item: Item): boolean => {
    const imported = item.kind === "use" ? importLeavesOf(file, item) : [];
    const targets = imported.flatMap(
      (leaf) => version.resolver.resolveImport(version.fileOf(file), leaf, "value").definitions,
    );
    const isCode = ({ kind, mode }: Pick<Item, "kind" | "mode">): boolean =>
      mode === "exec" && ["fn", "const", "static"].includes(kind);
    return (
      isCode(item) || targets.some(({ symbol }) => isCode(symbol)) || (item.mode === "exec" && item.children.some(runs))
    );
  };
  const isOn = ({ attributes }: Pick<Item, "attributes"> | { attributes: readonly Attribute[] }): boolean =>
    attributes.some(({ first }) => first === attribute.first);
  const wrapper = file.outline.wrappers.find(isOn);
  if (wrapper) return file.outline.items.some((item) => item.wrapper === wrapper && runs(item));
  if (!owner) return file.outline.roots.some(runs);
  if (isOn(owner)) return runs(owner);
  const isInCode = ({ token }: { token: number }): boolean => token >= attribute.first && token <= attribute.last;
  return owner.mode === "exec" && partsOf(file, owner).body.pieces.some(isInCode);
}
