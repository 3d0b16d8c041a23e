/** What is left of exec code in a release build. */
import { countLeading } from "../syntax/sorted.js";
import type { SourceFile } from "../syntax/source-file.js";
import type { Span } from "../syntax/tokens.js";
import type { Expression } from "../syntax/tree/expressions.js";
import type { Node } from "../syntax/tree/nodes.js";
import { lastNameOf } from "./expressions.js";

const DEBUG_ASSERTIONS = new Set(["debug_assert", "debug_assert_eq", "debug_assert_ne"]);

function isGhost({ outline: { ghosts } }: SourceFile, { first, last }: Span): boolean {
  const region = ghosts[countLeading(ghosts, (each) => each.first <= first) - 1];
  return region !== undefined && region.last >= last;
}

/** Whether a part of exec code does nothing in a release build: ghost code, imports, attributes and debug assertions. */
export function isErased(file: SourceFile, node: Node): boolean {
  if (isGhost(file, node)) return true;
  switch (node.kind) {
    case "attribute":
    case "use":
    case "broadcast-use":
      return true;
    case "macro-call":
      return DEBUG_ASSERTIONS.has(node.name);
    case "attributed":
    case "expression-statement":
      return isErased(file, node.expression);
    case "let":
    case "field-value":
      return node.value !== undefined && isGhost(file, node.value);
    case "block":
      return node.statements.nodes.every((statement) => isErased(file, statement));
    default:
      return false;
  }
}

/** A text that is equal for two bodies or values that differ only in layout and in what is erased. */
export function shippedText(file: SourceFile, code: Expression): string {
  const { tokens } = file;
  const words: string[] = [];
  for (const root of code.kind === "block" ? shippedStatements(file, code.statements.nodes) : [code]) {
    let next = root.first;
    const keepUpTo = (end: number): void => {
      // An erased argument, field or iterator name leaves its separator behind.
      for (; next < end; next++)
        if (tokens.tag(next) !== "," && tokens.tag(next) !== ":") words.push(tokens.text(next));
    };
    file.visit(root, (node) => {
      if (!isErased(file, node)) return undefined;
      keepUpTo(node.first);
      next = node.last + 1;
      return "skip";
    });
    keepUpTo(root.last + 1);
  }
  return words.join(" ");
}

/** `let r = value; r` is how a proof gets to speak of a result, and means the same as `value`. */
function shippedStatements(file: SourceFile, statements: readonly Node[]): Node[] {
  const shipped = statements.filter((statement) => !isErased(file, statement));
  const [binding, tail] = shipped.slice(-2);
  if (binding?.kind !== "let" || tail?.kind !== "expression-statement" || tail.hasSemicolon) return shipped;
  const { pattern, value } = binding;
  const namesResult = pattern.kind === "binding-pattern" && pattern.name.text === lastNameOf(tail.expression);
  return namesResult && value ? [...shipped.slice(0, -2), value] : shipped;
}
