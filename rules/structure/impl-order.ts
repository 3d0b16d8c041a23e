import * as v from "valibot";
import {
  STANDARD_MACROS,
  append,
  crateRule,
  dialectFact,
  implementsStandardTrait,
  implsOf,
  itemLines,
  itemOf,
  lineEndOf,
  macrosCalledIn,
  resolverOf,
  sourceOf,
  traitNameOf,
  withSpareBlankLine,
  type Codebase,
  type Definition,
  type Edit,
  type Fix,
  type Impl,
  type Range,
  type SourceFile,
} from "../../src/rule-api.js";

/** Attributes that are no macros. */
const INERT = /^(?:cfg|doc|allow|warn|deny|forbid|expect|inline|automatically_derived|(?:verifier|rustfmt)::.*)$/;

const TYPE_AND_TRAIT = "pub struct Stack;\n\npub trait Push {}\n\n";
const DEFAULT_IMPL = "impl Default for Stack {\n    fn default() -> Self {\n        Stack\n    }\n}";

export default crateRule({
  id: "impl-order",
  group: "structure",
  house: true,
  fix: "safe",
  summary: "An impl of a custom trait below an impl of a standard one.",
  explanation: `What is particular to a type should come before the routine \`Debug\`, \`Clone\` and operators. A standard trait is any from \`std\`, \`core\` or \`alloc\`, however it is imported. Each module is judged by itself.

The fix, which the first finding of a type carries, moves the standard impls with their comments to below the last custom one. Macros are visible in the order of the text, so it is unsafe where an impl that uses a macro would pass something that may define one, and where the file says \`line!()\`. There is no fix that would cross the edge of a \`verus!\`, split a line, or pass a definition of a macro that the impl calls.`,
  help: "move the impls of standard traits below it",
  example: {
    bad: `${TYPE_AND_TRAIT}${DEFAULT_IMPL}\n\nimpl Push for Stack {}`,
    good: `${TYPE_AND_TRAIT}impl Push for Stack {}\n\n${DEFAULT_IMPL}`,
  },
  options: {
    "per-type": v.optional(
      v.pipe(v.boolean(), v.description("Compare only impls for one type. Otherwise all of a module's are compared.")),
      true,
    ),
  },
  needs: [dialectFact],
  check({ codebase, options, isTarget, report }) {
    for (const impls of sequencesIn(codebase, options["per-type"])) {
      const start = impls.findIndex(implementsStandardTrait);
      const disordered = impls.slice(start, impls.findLastIndex(isCustom) + 1);
      const [standard] = disordered;
      if (start < 0 || !standard || !isTarget(standard.definition.file.path)) continue;
      let fix = moveDown(codebase, disordered);
      for (const impl of disordered.filter(isCustom)) {
        const message = `the impl of \`${traitNameOf(impl)}\` comes after that of the standard trait \`${traitNameOf(standard)}\``;
        report({ ...traitAndTypeOf(impl), path: impl.definition.file.path, message, fix });
        fix = undefined;
      }
    }
  },
});

function isCustom(impl: Impl): boolean {
  return !implementsStandardTrait(impl);
}

function traitAndTypeOf({ definition }: Impl): Range {
  const node = itemOf(definition)?.node;
  const { start, end } = definition.symbol;
  return node?.kind === "impl" && node.trait ? { start: node.trait.start, end: node.type.end } : { start, end };
}

/** The trait impls that must be in order among themselves. */
function sequencesIn(codebase: Codebase, perType: boolean): Iterable<Impl[]> {
  const sequences = new Map<string, Impl[]>();
  for (const impl of codebase.shared(implsOf).all) {
    const { file, parent, symbol } = impl.definition;
    if (!impl.trait || symbol.inMacro || (parent && parent.symbol.kind !== "mod")) continue;
    const type = perType ? (symbol.type?.path.at(-1) ?? symbol.type?.text ?? "") : "";
    append(sequences, `${file.path} ${symbol.parent} ${type}`, impl);
  }
  return sequences.values();
}

/** Moves the standard impls below the last of `impls`, which is a custom one. */
function moveDown(codebase: Codebase, impls: readonly Impl[]): Fix | undefined {
  const anchor = impls.at(-1)?.definition;
  const anchorItem = anchor && itemOf(anchor);
  if (!anchor || !anchorItem) return undefined;
  const source = sourceOf(anchor.file);
  const end = itemLines(source, anchorItem)?.end;
  if (end === undefined) return undefined;
  const moved = impls.filter(implementsStandardTrait).map(({ definition }) => definition);
  const lineEnd = lineEndOf(source.text);
  const edits: Edit[] = [];
  let inserted = source.text[end - 1] === "\n" ? "" : lineEnd;
  for (const item of moved.map(itemOf)) {
    const lines = item && itemLines(source, item);
    if (!lines || item.wrapper !== anchorItem.wrapper) return undefined;
    const removal = withSpareBlankLine(source, lines);
    edits.push({ ...removal, text: "" });
    inserted += (removal.end > lines.end ? lineEnd : "") + source.text.slice(lines.start, lines.end);
  }
  const risk = macroRisk(codebase, moved, anchor);
  if (risk === "certain") return undefined;
  edits.push({ start: end, end, text: inserted });
  return { safe: risk === "none" && !source.shared(readsLineNumbers), edits };
}

function readsLineNumbers(source: SourceFile): boolean {
  return macrosCalledIn(source, source.tree.root).has("line");
}

/** Whether a macro in the moved impls would mean something else below `last`. */
function macroRisk(
  codebase: Codebase,
  moved: readonly Definition[],
  last: Definition,
): "none" | "possible" | "certain" {
  const { definitions, macros } = codebase.shared(resolverOf);
  const all = definitions.in(last.file);
  const passed = new Set<string>();
  let passesUnknown = false;
  let risk: "none" | "possible" = "none";
  let next = last.index;
  for (const definition of moved.toReversed()) {
    const item = itemOf(definition);
    const called = item ? [...macrosCalledIn(sourceOf(last.file), item)] : [];
    for (; next > definition.index; next--) {
      const { symbol, parent } = all[next] as Definition;
      if (parent !== last.parent) continue;
      if (symbol.kind === "macro-rules") passed.add(symbol.name);
      // A module can say `#![macro_use]` in a file of its own.
      passesUnknown ||= symbol.kind === "macro-call" || symbol.kind === "mod";
    }
    if (called.some((name) => passed.has(name))) return "certain";
    const isPlain = (name: string): boolean =>
      STANDARD_MACROS.has(name) && name !== "include" && macros.named(name).length === 0;
    const hasOpaqueMacro = !called.every(isPlain) || hasAttributeMacro(definition);
    if (passesUnknown ? called.length > 0 || hasOpaqueMacro : passed.size > 0 && hasOpaqueMacro) risk = "possible";
  }
  return risk;
}

function hasAttributeMacro({ symbol, children }: Definition): boolean {
  return [symbol, ...children.map((child) => child.symbol)].some(({ attributes = [] }) =>
    attributes.some((name) => !INERT.test(name)),
  );
}
