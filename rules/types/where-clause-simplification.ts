import * as v from "valibot";
import {
  fileRule,
  hasCommentWithin,
  tagSet,
  type Edit,
  type Node,
  type NodeOf,
  type Range,
  type SourceFile,
} from "../../src/rule-api.js";

/** A `T: Bound` in the clause, with the declaration of its `T`. */
interface Move {
  readonly predicate: Node;
  readonly bound: Node;
  readonly parameter: NodeOf<"generic-parameter">;
}

const ARROW = tagSet("->");

export default fileRule({
  id: "where-clause-simplification",
  group: "types",
  fix: "safe",
  summary: "A `where` clause that only gives a function's own type parameters one bound each.",
  explanation: `Such a bound reads better beside its parameter, and the signature becomes three lines shorter.

A clause is reported only if all of it can go. It stays when it has several bounds for one parameter, a bound on a lifetime, on \`Self\`, on another type or on a parameter of the surrounding \`impl\`, a \`for<'a>\` before the parameter, or when the signature would no longer fit on its line.

The fix is always safe, and leaves a Verus contract where it is. There is none when a comment is in or beside the clause.`,
  help: "write the bound where the parameter is declared",
  example: {
    bad: "fn copy<T>(value: &T) -> T\nwhere\n    T: Clone,\n{\n    value.clone()\n}",
    good: "fn copy<T: Clone>(value: &T) -> T {\n    value.clone()\n}",
  },
  options: {
    "max-width": v.optional(
      v.pipe(v.number(), v.integer(), v.minValue(1), v.description("The width beyond which a signature may not grow.")),
      100,
    ),
  },
  check({ file, options, report }) {
    for (const { node, inMacro, name } of file.outline.items) {
      if (node?.kind !== "fn" || !node.where || inMacro) continue;
      const moves = movesOf(file, node);
      const final = moves.at(-1)?.predicate;
      if (!final) continue;
      const insertions = moves.flatMap((move) => insertionFor(file, move) ?? []);
      const gap = { start: (node.result ?? node.parameters ?? node.name).end, end: afterClause(node) };
      const edits = [...insertions, removalOf(file, node, gap)];
      if (insertions.some(({ text }) => text.includes("\n")) || !fits(file, edits, options["max-width"])) continue;
      const bounds = moves.map(({ predicate }) => file.display(predicate)).join(", ");
      report({
        start: node.where.start,
        end: final.end,
        message: `\`${bounds}\` fits in the generics of \`${name}\``,
        fix: hasCommentWithin(file, gap) ? undefined : { safe: true, edits },
      });
    }
  },
});

/** One for each predicate of the clause, or none if any predicate has to stay. */
function movesOf(file: SourceFile, { generics, where }: NodeOf<"fn">): Move[] {
  const declared = generics?.parameters.filter((parameter) => parameter.kind === "generic-parameter") ?? [];
  const unclaimed = new Map(declared.map((parameter) => [file.canonical(parameter.name), parameter]));
  const moves: Move[] = [];
  for (const predicate of where?.predicates ?? []) {
    const subject = file.canonical(predicate.subject);
    const [parameter, bound] = [unclaimed.get(subject), predicate.bounds[0]];
    if (!parameter || predicate.binder || bound?.end !== predicate.end || !takesAnotherBound(file, parameter))
      return [];
    unclaimed.delete(subject);
    moves.push({ predicate, bound, parameter });
  }
  return moves;
}

function takesAnotherBound(file: SourceFile, { name, bounds, start, end }: NodeOf<"generic-parameter">): boolean {
  const final = bounds.at(-1) ?? name;
  // After `Fn() -> &dyn A`, a `+` would be ambiguous.
  return name.kind === "name" && name.start === start && final.end === end && !file.has(ARROW, final);
}

function insertionFor(file: SourceFile, { bound, parameter: { bounds, end } }: Move): Edit | undefined {
  if (bounds.some((each) => file.canonical(each) === file.canonical(bound))) return undefined;
  return { start: end, end, text: `${bounds.length === 0 ? ":" : " +"} ${file.text.slice(bound.start, bound.end)}` };
}

/** Where the contract, the body or the `;` starts. */
function afterClause({ clauses, body, end }: NodeOf<"fn">): number {
  return (clauses[0] ?? body)?.start ?? end - ";".length;
}

/** Without the clause, rustfmt puts the `{` or `;` on the signature's last line. A contract stays where it is. */
function removalOf({ lines, text }: SourceFile, { name, where, clauses, body }: NodeOf<"fn">, gap: Range): Edit {
  const { start } = gap;
  if (where && clauses.length > 0) return { start, end: where.end, text: "" };
  if (!body) return { ...gap, text: "" };
  const isOneLine = lines.lineOf(name.start) === lines.lineOf(start);
  const isEmpty = text.slice(body.start + 1, body.end - 1).trim() === "";
  return isOneLine && isEmpty ? { start, end: body.end, text: " {}" } : { ...gap, text: " " };
}

/** Whether no line that the edits lengthen ends up wider than the limit. */
function fits({ lines }: SourceFile, edits: readonly Edit[], maxWidth: number): boolean {
  const growth = new Map<number, number>();
  for (const { start, end, text } of edits) {
    const line = lines.lineOf(start);
    const broughtUp = lines.end(lines.lineOf(end)) - end - (lines.end(line) - start);
    growth.set(line, (growth.get(line) ?? 0) + text.length + broughtUp);
  }
  return [...growth].every(([line, gain]) => gain <= 0 || lines.end(line) - lines.start(line) + gain <= maxWidth);
}
