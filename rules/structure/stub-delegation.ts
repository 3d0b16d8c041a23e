import { distance } from "fastest-levenshtein";
import * as v from "valibot";
import {
  REFERENCE_FACTS,
  append,
  crateRule,
  delegatesAsMethod,
  delegatesThrough,
  delegationOf,
  dialectFact,
  exemptFilesOption,
  haveSameConditions,
  isNameInScope,
  matchesGlobs,
  methodTwinsOf,
  moduleTreeOf,
  nameOf,
  needsNoMoreThan,
  normalizedBodyOf,
  onlyDefinition,
  referencesOf,
  signatureOf,
  type Codebase,
  type Definition,
  type Fix,
  type MethodTwin,
} from "../../src/rule-api.js";
import { canBeEdited } from "./shared/call-sites.js";
import { distinctEdits, importTrait } from "./shared/imports.js";
import { mergeInto } from "./shared/merge.js";

type Grade = "trait-stub" | "inherent-stub" | "identical" | "similar";

/** Edit distance takes quadratic time, so longer bodies are compared only for equality. */
const MAX_COMPARED_LENGTH = 4000;

const STACK = "pub struct Stack(Vec<u8>);\n\npub trait Size {\n    fn size(&self) -> usize;\n}\n\n";
const sizeImpl = (header: string, body: string): string =>
  `${header}fn size(&self) -> usize {\n        ${body}\n    }\n}`;

export default crateRule({
  id: "stub-delegation",
  group: "structure",
  fix: "unsafe",
  summary: "An inherent method and a trait method of one type, where one only calls or repeats the other.",
  explanation: `Two copies of a method drift apart, and a stub hides where the work is done. The rule reports a pair of one name in which either body only calls the other, or, within one file, the bodies are the same or nearly so. A trait method with another number of parameters, or in another crate, is exempt. For pairs that differ, see \`no-trait-method-duplication\`.

The fix keeps the trait method, gives it the real body and the comments, deletes the inherent method, and imports the trait where callers lack it. It is unsafe because callers outside the project need that import too. It is offered where the trait is the project's own, both impls are in one module, and signatures, bounds and \`cfg\`s agree; not for merely similar bodies, nor for a method with a contract or a use in a macro or doc example.`,
  help: "keep one body, in the trait impl",
  example: {
    bad: `${STACK}${sizeImpl("impl Stack {\n    pub ", "self.0.len()")}\n\n${sizeImpl("impl Size for Stack {\n    ", "Stack::size(self)")}`,
    good: STACK + sizeImpl("impl Size for Stack {\n    ", "self.0.len()"),
  },
  options: {
    similarity: v.optional(
      v.pipe(
        v.number(),
        v.minValue(0),
        v.maxValue(1),
        v.description("Bodies are alike when more than this share of their text agrees. With 1, they must be equal."),
      ),
      0.8,
    ),
    "exempt-files": exemptFilesOption,
  },
  needs: [...REFERENCE_FACTS, dialectFact],
  check({ codebase, options, placeOf, isTarget, report }) {
    const byInherent = new Map<Definition, MethodTwin[]>();
    for (const twin of codebase.shared(methodTwinsOf)) append(byInherent, twin.inherent, twin);
    const fixCounts = new Map<Definition, number>();
    for (const [{ file }, twins] of byInherent) {
      const { path } = file;
      if (!isTarget(path) || matchesGlobs(placeOf(path).projectPath, options["exempt-files"])) continue;
      for (const twin of twins) {
        const grade = canReplace(codebase, twin) ? gradeOf(codebase, twin, options.similarity) : undefined;
        if (!grade) continue;
        const { definition: impl } = twin.inherentImpl;
        // The last method waits a round, and then takes its emptied impl along.
        const isLast = impl.children.length > 1 && fixCounts.get(impl) === impl.children.length - 1;
        const fix = twins.length > 1 || isLast ? undefined : merge(codebase, twin, grade);
        if (fix) fixCounts.set(impl, (fixCounts.get(impl) ?? 0) + 1);
        report({ ...nameOf(twin.inherent), message: describe(twin, grade), fix });
        break;
      }
    }
  },
});

/** A trait method that takes other arguments, or is in another crate, adapts the inherent one and cannot replace it. */
function canReplace(codebase: Codebase, { inherent, traitMethod, isProvided }: MethodTwin): boolean {
  const tree = codebase.shared(moduleTreeOf);
  const crateOf = ({ file }: Definition): unknown => tree.modulesOf(file)[0]?.crate;
  const arity = ({ symbol }: Definition): number =>
    (symbol.params?.length ?? 0) + Number(symbol.receiver !== undefined);
  return !isProvided && arity(inherent) === arity(traitMethod) && crateOf(inherent) === crateOf(traitMethod);
}

function gradeOf(codebase: Codebase, twin: MethodTwin, similarity: number): Grade | undefined {
  const { inherent, traitMethod, traitImpl } = twin;
  if (delegatesAsMethod(traitMethod) || delegatesThrough(codebase, traitMethod, traitImpl.type)) return "trait-stub";
  if (delegatesThrough(codebase, inherent, traitImpl.trait)) return "inherent-stub";
  if (inherent.file !== traitMethod.file) return undefined;
  const [one, other] = [normalizedBodyOf(inherent), normalizedBodyOf(traitMethod)];
  if (one === undefined || other === undefined) return undefined;
  if (one === other) return "identical";
  const [ones, others] = [one.replaceAll(" ", ""), other.replaceAll(" ", "")];
  const longer = Math.max(ones.length, others.length);
  return longer <= MAX_COMPARED_LENGTH && 1 - distance(ones, others) / longer > similarity ? "similar" : undefined;
}

function describe({ type, inherent, traitImpl }: MethodTwin, grade: Grade): string {
  const own = `the inherent \`${type.symbol.name}::${inherent.symbol.name}\``;
  const other = `\`${traitImpl.definition.symbol.target?.path.at(-1) ?? ""}::${inherent.symbol.name}\``;
  return {
    "trait-stub": `${other} only calls ${own}`,
    "inherent-stub": `${own} only calls ${other}`,
    identical: `${own} has the same body as ${other}`,
    similar: `${own} has nearly the same body as ${other}`,
  }[grade];
}

function merge(codebase: Codebase, twin: MethodTwin, grade: Grade): Fix | undefined {
  const { inherent, traitMethod, traitImpl } = twin;
  const trait = traitImpl.trait && onlyDefinition(traitImpl.trait);
  if (!trait || grade === "similar" || !areInterchangeable(codebase, twin)) return undefined;
  if (inherent.symbol.visibility === "pub" && trait.symbol.visibility !== "pub") return undefined;
  // The trait may put a precondition on the method, which the inherent one's callers never had to prove.
  if (grade === "identical" && traitMethod.symbol.verified) return undefined;
  const stub = grade === "trait-stub" ? traitMethod : inherent;
  if (grade !== "identical" && !delegationOf(stub)?.isExact) return undefined;

  const merged =
    mergeInto(inherent, traitMethod, grade === "trait-stub") ??
    (grade === "identical" ? mergeInto(inherent, traitMethod, true) : undefined);
  if (!merged) return undefined;
  const index = codebase.shared(referencesOf);
  const callers = index.of(inherent);
  if (!callers) return undefined;
  // A call on a value of unknown type counts only where this type can turn up; elsewhere an import would be noise.
  const imports = callers
    .filter(
      (caller) =>
        caller.isCertain || isNameInScope(codebase, caller, twin.type) || index.mayHoldValueOf(caller, twin.type),
    )
    .map((caller) => (canBeEdited(caller) ? importTrait(codebase, caller, trait) : undefined));
  if (!imports.every((edits) => edits !== undefined)) return undefined;
  return { safe: false, edits: distinctEdits([...merged, ...imports.flat()], inherent.file.path) };
}

/** Whether the trait method can take the inherent one's body, and serve all of its callers. */
function areInterchangeable(
  codebase: Codebase,
  { inherent, inherentImpl, traitMethod, traitImpl }: MethodTwin,
): boolean {
  return (
    inherentImpl.definition.parent === traitImpl.definition.parent &&
    inherentImpl.definition.symbol.type?.text === traitImpl.definition.symbol.type?.text &&
    inherent.symbol.verified === traitMethod.symbol.verified &&
    (inherent.symbol.receiver === undefined) === (traitMethod.symbol.receiver === undefined) &&
    signatureOf(inherent, inherentImpl) === signatureOf(traitMethod, traitImpl) &&
    needsNoMoreThan(traitMethod, inherent) &&
    haveSameConditions(codebase, inherent, traitMethod)
  );
}
