/** Expansions that `cfg` decides on. No condition is evaluated, so each item keeps its own as an attribute. */
import { parseAt } from "../../syntax/parser/parse.js";
import { statements } from "../../syntax/parser/statements.js";
import type { Span } from "../../syntax/tokens.js";
import { ExpansionFailure, type Budget } from "./limits.js";
import { PassageBuilder, type Application, type Passage } from "./passage.js";

/** Copies items or statements, and puts `attributes` before each. */
export function copyUnder(
  output: PassageBuilder,
  passage: Passage,
  { first, last }: Span,
  attributes: string,
  application: Application,
): void {
  let copied = first;
  for (const node of parseAt({ tokens: passage.tokens, first, limit: last + 1, isVerus: true }, statements)) {
    if (node.kind === "attribute" || node.kind === "error") continue;
    output.copy(passage, { first: copied, last: node.first - 1 });
    output.write(attributes, application);
    copied = node.first;
  }
  output.copy(passage, { first: copied, last });
}

/** All branches of `cfg_if! { if #[cfg(a)] { … } else if #[cfg(b)] { … } else { … } }`. */
export function cfgIf(application: Application, { first, last }: Span, budget: Budget): Passage {
  const { passage } = application;
  const { tokens } = passage;
  const output = new PassageBuilder(passage.path, budget);
  const earlier: string[] = [];
  for (let index = first; index <= last;) {
    const hasCondition = tokens.tag(index) === "if" && tokens.tag(index + 3) === "cfg" && tokens.isOpener(index + 4);
    const block = hasCondition ? tokens.next(index + 2) : index;
    const following = tokens.next(block);
    if (tokens.tag(block) !== "{" || (following <= last && tokens.tag(following) !== "else"))
      throw new ExpansionFailure("a `cfg_if!` is no chain of `if #[cfg(…)] { … }` and `else`");
    const own = hasCondition ? [`all(${tokens.display(tokens.inside(index + 4))})`] : [];
    budget.spend(earlier.length);
    const condition = [...own, `not(any(${earlier.join(", ")}))`].join(", ");
    copyUnder(output, passage, tokens.inside(block), `#[cfg(all(${condition}))]`, application);
    // An `;` keeps a branch's last expression apart from the next branch.
    if (following <= last) output.write(";", application);
    earlier.push(...own);
    index = following + 1;
  }
  return output.finish();
}
