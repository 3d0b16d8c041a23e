import * as v from "valibot";
import query from "../../queries/where-clause-simplification.scm";
import { commentsWithin, fileRule } from "../../src/rule-api.js";
import { inlining, simpleClauses } from "./shared/where-clauses.js";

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
  query,
  focus: (file) => file.shared(simpleClauses).map(({ where }) => where.first),
  check({ file, options, matches, report }) {
    const { tokens } = file;
    const singlyBounded = new Set(matches.map(({ parameter }) => parameter?.startIndex));
    for (const clause of file.shared(simpleClauses)) {
      const { item, where, moves } = clause;
      if (!moves.every(({ predicate }) => singlyBounded.has(tokens.start(predicate.first)))) continue;
      const edits = inlining(file, clause, options["max-width"]);
      if (!edits) continue;
      const surroundings = { start: tokens.end(where.first - 1), end: tokens.start(where.last + 1) };
      const bounds = moves.map(({ predicate }) => tokens.display(predicate)).join(", ");
      report({
        ...tokens.range(where.first, moves.at(-1)?.predicate.last),
        message: `\`${bounds}\` fits in the generics of \`${item.name}\``,
        fix: commentsWithin(tokens, surroundings).length === 0 ? { safe: true, edits } : undefined,
      });
    }
  },
});
