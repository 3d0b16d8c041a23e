/** Verus rewrites a proof macro's arguments before the macro sees them. Its rules may count on that for `==`. */
import { expression } from "../../syntax/parser/expressions.js";
import { parseAt } from "../../syntax/parser/parse.js";
import type { Span } from "../../syntax/tokens.js";
import type { Budget } from "./limits.js";
import { PassageBuilder, type Application, type Passage } from "./passage.js";

/** Where the versions of Verus find `spec_eq`. */
const HOMES = ["::vstd::prelude", "::verus_builtin", "::builtin", "crate::prelude"];

/** The arguments with a leading `a == b` as `spec_eq(a, b)`, once for each spelling. */
export function* withSpecEq(application: Application, { first, last }: Span, budget: Budget): Generator<Passage> {
  const { passage } = application;
  const node = parseAt({ tokens: passage.tokens, first, limit: last + 1, isVerus: true }, expression);
  if (node.kind !== "binary" || node.operator !== "==") return;
  for (const home of HOMES) {
    const output = new PassageBuilder(passage.path, budget);
    output.write(`${home}::spec_eq(`, application);
    output.copy(passage, node.left);
    output.write(",", application);
    output.copy(passage, node.right);
    output.write(")", application);
    output.copy(passage, { first: node.last + 1, last });
    yield output.finish();
  }
}
