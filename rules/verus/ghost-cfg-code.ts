import {
  append,
  fileRule,
  hasCheckedBody,
  inVerus,
  isErased,
  qualifiedName,
  quote,
  shippedText,
  tagSet,
  verifierCfgIn,
  verifierCfgsOfItems,
  type Expression,
  type Item,
  type Report,
  type SourceFile,
} from "../../src/rule-api.js";

const CFG = tagSet("cfg");

export default fileRule({
  id: "ghost-cfg-code",
  group: "verus",
  default: "warning",
  summary: "Exec code that differs between the verified build and the shipped one.",
  explanation: `\`verus_keep_ghost\` and \`verus_only\` are set only while Verus runs. Exec code that depends on them is verified in one form and shipped in another. The rule reports a statement under such a \`cfg\`, or a \`cfg!\` test, in a verified exec function; and a verified function or constant that has a different twin for the other build in the same file.

Imports, attributes, ghost items and ghost statements may depend on these names. So may \`debug_assert!\` and its kin, which a release build leaves out; code that Verus does not check; and twins that differ only in these.`,
  help: "use the same exec code in both builds, and keep only ghost code under the `cfg`",
  example: {
    bad: inVerus("fn limit(mut n: u8) -> u8 {\n    #[cfg(verus_keep_ghost)]\n    if n > 9 { n = 9; }\n    n\n}"),
    good: inVerus("fn limit(mut n: u8) -> u8 {\n    if n > 9 { n = 9; }\n    n\n}"),
  },
  wants: (file) => file.has(CFG) && file.outline.items.some(({ verified }) => verified),
  check({ file, report }) {
    for (const item of file.outline.items) {
      if (isCheckedExec(item) && file.has(CFG, item)) conditionalCode(file, item).forEach(report);
    }
    differingTwins(file).forEach(report);
  },
});

function isCheckedExec(item: Item): boolean {
  if (item.mode !== "exec") return false;
  return item.kind === "const" || item.kind === "static" ? item.verified : hasCheckedBody(item);
}

/** The body of an exec function, or the value of a constant. */
function codeOf({ node, mode }: Item): Expression | undefined {
  if (mode !== "exec") return undefined;
  if (node?.kind === "const" || node?.kind === "static") return node.value ?? node.body;
  return node?.kind === "fn" ? node.body : undefined;
}

function conditionalCode(file: SourceFile, item: Item): Report[] {
  const code = codeOf(item);
  if (!code) return [];
  const owner = quote(qualifiedName(item));
  const reports: Report[] = [];
  file.visit(code, (node) => {
    if ("header" in node || isErased(file, node)) return "skip";
    for (const condition of "attributes" in node ? node.attributes : [node]) {
      const cfg = verifierCfgIn(file, condition);
      if (!cfg) continue;
      const fate = cfg.side === "verified" ? "is verified but does not ship" : "ships but is not verified";
      const message =
        condition.kind === "attribute"
          ? `this code in ${owner} depends on \`${cfg.name}\`: it ${fate}`
          : `${owner} tests \`${cfg.name}\`, so it is verified with one answer and shipped with the other`;
      reports.push({ ...file.rangeOf(condition), message });
    }
    return undefined;
  });
  return reports;
}

/** Equal for the versions of one item in the two builds. */
function twinKeyOf(file: SourceFile, item: Item): string {
  const owner = item.parent?.node;
  const header = owner?.kind === "impl" ? [owner.type, owner.trait] : [];
  return [item.kind, qualifiedName(item), ...header.map((part) => part && file.canonical(part))].join(" ");
}

function differingTwins(file: SourceFile): Report[] {
  const { items } = file.outline;
  const conditions = verifierCfgsOfItems(file);
  const verifiedCode = new Map<string, Expression[]>();
  for (const item of items) {
    const code = conditions[item.index]?.side === "verified" && isCheckedExec(item) && codeOf(item);
    if (code) append(verifiedCode, twinKeyOf(file, item), code);
  }
  const verifiedTexts = new Map<string, Set<string>>();
  return items.flatMap((item) => {
    const [cfg, code] = [conditions[item.index], codeOf(item)];
    if (cfg?.side !== "shipped" || !code) return [];
    const key = twinKeyOf(file, item);
    const twins = verifiedTexts.get(key) ?? new Set(verifiedCode.get(key)?.map((twin) => shippedText(file, twin)));
    verifiedTexts.set(key, twins);
    if (twins.size === 0 || twins.has(shippedText(file, code))) return [];
    const message = `this ${quote(qualifiedName(item))} ships, but a different one is verified under \`${cfg.name}\``;
    return [{ ...file.nameRangeOf(item), message }];
  });
}
