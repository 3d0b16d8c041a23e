import {
  attributeBracket,
  fileRule,
  inVerus,
  isMacroCall,
  itemAt,
  qualifiedName,
  quote,
  readAttribute,
  tagSet,
  type Item,
  type Report,
  type SourceFile,
  type Span,
} from "../../src/rule-api.js";
import { hasCheckedBody } from "./shared/contracts.js";
import { ghostRegionAt } from "./shared/ghost-regions.js";
import { verifierCfgIn, verifierCfgOn, verifierCfgsOf } from "./shared/verifier-cfg.js";

const CFG = tagSet("cfg");
const STATEMENT_ENDS = tagSet(";", ",");

export default fileRule({
  id: "ghost-cfg-code",
  group: "verus",
  default: "warning",
  summary: "Exec code that differs between the verified build and the shipped one.",
  explanation: `\`verus_keep_ghost\` and \`verus_only\` are set only while Verus runs. Exec code that depends on them is verified in one form and shipped in another. The rule reports a statement under such a \`cfg\`, or a \`cfg!\` test, in a verified exec function; and a verified function or constant that has a different twin for the other build in the same file.

Imports, attributes, ghost items and ghost statements may depend on these names. So may code that Verus does not check, and twins that are the same once ghost code is erased.`,
  help: "use the same exec code in both builds, and keep only ghost code under the `cfg`",
  example: {
    bad: inVerus("fn limit(mut n: u8) -> u8 {\n    #[cfg(verus_keep_ghost)]\n    if n > 9 { n = 9; }\n    n\n}"),
    good: inVerus("fn limit(mut n: u8) -> u8 {\n    if n > 9 { n = 9; }\n    n\n}"),
  },
  wants: ({ tokens, outline }) => tokens.has(CFG) && outline.items.some(({ verified }) => verified),
  check({ file, report }) {
    const { tokens } = file;
    for (const word of tokens.all("cfg")) {
      const found = conditionalCode(file, word);
      if (found) report(found);
    }
    differingTwins(file).forEach(report);
  },
});

function isCheckedExec(item: Item): boolean {
  if (item.mode !== "exec") return false;
  return item.kind === "const" || item.kind === "static" ? item.verified : hasCheckedBody(item);
}

function conditionalCode(file: SourceFile, word: number): Report | undefined {
  const { tokens, outline } = file;
  const item = itemAt(outline, word);
  if (!item || !isCheckedExec(item) || word < (item.value?.first ?? item.body) || ghostRegionAt(outline, word)) {
    return undefined;
  }
  const owner = quote(qualifiedName(item));
  if (isMacroCall(tokens, word)) {
    const name = verifierCfgIn(tokens, word + 2)?.name;
    const message = `${owner} tests \`${name ?? ""}\`, so it is verified with one answer and shipped with the other`;
    return name === undefined ? undefined : { ...tokens.range(word, tokens.partner(word + 2)), message };
  }
  const attribute = readAttribute(tokens, word - 2);
  const cfg = attribute && verifierCfgOn(tokens, [attribute]);
  if (!attribute || !cfg || !holdsExecCode(file, attribute.last + 1)) return undefined;
  const fate = cfg.side === "verified" ? "is verified but does not ship" : "ships but is not verified";
  return {
    ...tokens.range(attribute.first, attribute.last),
    message: `this code in ${owner} depends on \`${cfg.name}\`: it ${fate}`,
  };
}

/** Whether the statement, argument or field that starts here leaves anything once ghost code is erased. */
function holdsExecCode(file: SourceFile, from: number): boolean {
  const { tokens, outline } = file;
  let first = from;
  while (attributeBracket(tokens, first) >= 0) first = tokens.next(first + 1);
  if (tokens.tag(first) === "{") return execTokens(file, tokens.inside(first)).next().done !== true;
  if (ghostRegionAt(outline, first)) return false;
  const last = tokens.findOuter(STATEMENT_ENDS, first, tokens.count) - 1;
  const value = ghostRegionAt(outline, last);
  // `let x = Ghost(…)` and `field: Ghost(…)`
  const isBinding = tokens.tag(first) === "let" || tokens.tag(first + 1) === ":";
  return !(isBinding && value?.kind === "ghost-value" && ["=", ":"].includes(tokens.tag(value.first - 1)));
}

/** The tokens that are neither ghost code, nor attributes, nor imports. */
function* execTokens({ tokens, outline }: SourceFile, { first, last }: Span): Generator<number> {
  for (let index = first; index <= last; index++) {
    const bracket = attributeBracket(tokens, index);
    const startsImport = tokens.tag(index) === "use" || tokens.tag(index + 1) === "use";
    const item = startsImport ? itemAt(outline, index) : undefined;
    const skipped = ghostRegionAt(outline, index) ?? (item?.target && item.kind.endsWith("use") ? item : undefined);
    if (skipped) index = skipped.last;
    else if (bracket >= 0) index = tokens.partner(bracket);
    else yield index;
  }
}

function execText(file: SourceFile, item: Item): string {
  const { tokens, outline } = file;
  const namesGhostField = (token: number): boolean =>
    [token, token + 1].some(
      (colon) => tokens.tag(colon) === ":" && ghostRegionAt(outline, colon + 1)?.kind === "ghost-value",
    );
  const words = [...execTokens(file, item.value ?? tokens.inside(item.body))]
    .filter((token) => tokens.tag(token) !== "," && !namesGhostField(token))
    .map((token) => tokens.text(token));
  return withoutNamedResult(words).join(" ");
}

/** `let r = value; r` is how a proof gets to speak of a result, and means the same as `value`. */
function withoutNamedResult(words: readonly string[]): readonly string[] {
  const result = words.at(-1);
  const binding = words.findLastIndex((word, at) => word === "let" && words[at + 1] === result);
  if (binding < 0 || words[binding + 2] !== "=" || words.indexOf(";", binding) !== words.length - 2) return words;
  return [...words.slice(0, binding), ...words.slice(binding + 3, -2)];
}

function differingTwins(file: SourceFile): Report[] {
  const { tokens, outline } = file;
  const conditions = verifierCfgsOf(tokens, outline.items);
  const keyOf = (item: Item): string => {
    const { type, target } = item.parent ?? {};
    return [item.kind, qualifiedName(item), type && tokens.canonical(type), target && tokens.canonical(target)].join(
      " ",
    );
  };
  const shipped = outline.items.filter(
    (item) => conditions[item.index]?.side === "shipped" && item.mode === "exec" && (item.body >= 0 || item.value),
  );
  const verifiedTexts = new Map(shipped.map((item) => [keyOf(item), new Set<string>()]));
  for (const item of shipped.length > 0 ? outline.items : []) {
    if (conditions[item.index]?.side !== "verified" || !isCheckedExec(item)) continue;
    verifiedTexts.get(keyOf(item))?.add(execText(file, item));
  }
  return shipped.flatMap((item) => {
    const cfg = conditions[item.index];
    const twins = verifiedTexts.get(keyOf(item));
    if (!cfg || !twins?.size || twins.has(execText(file, item))) return [];
    const message = `this ${quote(qualifiedName(item))} ships, but a different one is verified under \`${cfg.name}\``;
    return [{ ...tokens.range(item.nameToken), message }];
  });
}
