import * as v from "valibot";
import {
  STANDARD_MACROS,
  append,
  crateRule,
  implementsStandardTrait,
  implsOf,
  lineEndOf,
  resolverOf,
  type Codebase,
  type CodebaseFile,
  type Definition,
  type Edit,
  type Fix,
} from "../../src/rule-api.js";
import { implBlocksFact, type ImplBlock } from "./shared/impl-blocks.js";

interface Entry extends ImplBlock {
  readonly definition: Definition;
  readonly isStandard: boolean;
}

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
  needs: [implBlocksFact],
  check({ codebase, options, isTarget, report }) {
    for (const file of codebase.files) {
      if (!isTarget(file.path) || !(implBlocksFact.name in file.facts)) continue;
      for (const entries of sequencesIn(codebase, file, options["per-type"])) {
        const start = entries.findIndex(({ isStandard }) => isStandard);
        const disordered = entries.slice(start, entries.findLastIndex(({ isStandard }) => !isStandard) + 1);
        const [standard] = disordered;
        if (start < 0 || !standard) continue;
        let fix = moveDown(codebase, file, disordered);
        for (const { header, definition } of disordered.filter(({ isStandard }) => !isStandard)) {
          const message = `the impl of \`${traitName(definition)}\` comes after that of the standard trait \`${traitName(standard.definition)}\``;
          report({ ...header, path: file.path, message, fix });
          fix = undefined;
        }
      }
    }
  },
});

function traitName({ symbol }: Definition): string {
  return symbol.target?.path.at(-1) ?? "";
}

/** The trait impls that must be in order among themselves. */
function sequencesIn(codebase: Codebase, file: CodebaseFile, perType: boolean): Iterable<Entry[]> {
  const sequences = new Map<string, Entry[]>();
  for (const [index, block] of codebase.fact(implBlocksFact, file).blocks) {
    const impl = codebase.shared(implsOf).of(codebase.shared(resolverOf).definitions.in(file)[index]);
    if (!impl) continue;
    const { definition } = impl;
    const { parent, type } = definition.symbol;
    const key = `${parent} ${perType ? (type?.path.at(-1) ?? type?.text ?? "") : ""}`;
    append(sequences, key, { ...block, definition, isStandard: implementsStandardTrait(impl) });
  }
  return sequences.values();
}

/** `entries` end with a custom impl, below which the standard ones go. */
function moveDown(codebase: Codebase, file: CodebaseFile, entries: readonly Entry[]): Fix | undefined {
  const last = entries.at(-1);
  if (!last?.text) return undefined;
  const moved = entries.filter(({ isStandard }) => isStandard);
  const lineEnd = lineEndOf(file.text);
  const edits: Edit[] = [];
  let inserted = file.text[last.text.lines.end - 1] === "\n" ? "" : lineEnd;
  for (const { text, wrapper } of moved) {
    if (!text || wrapper !== last.wrapper) return undefined;
    edits.push({ ...text.removal, text: "" });
    const gap = text.removal.end > text.lines.end ? lineEnd : "";
    inserted += gap + file.text.slice(text.lines.start, text.lines.end);
  }
  const risk = macroRisk(codebase, moved, last.definition);
  if (risk === "certain") return undefined;
  edits.push({ start: last.text.lines.end, end: last.text.lines.end, text: inserted });
  return { safe: risk === "none" && !codebase.fact(implBlocksFact, file).readsLineNumbers, edits };
}

/** Whether a macro in the moved impls would mean something else below `last`. */
function macroRisk(codebase: Codebase, moved: readonly Entry[], last: Definition): "none" | "possible" | "certain" {
  const { definitions, macros } = codebase.shared(resolverOf);
  const all = definitions.in(last.file);
  const passed = new Set<string>();
  let passesUnknown = false;
  let risk: "none" | "possible" = "none";
  let next = last.index;
  for (const { definition, macros: called } of moved.toReversed()) {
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
