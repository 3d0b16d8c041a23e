/** The trait methods that binary operators call. */
import type { BinaryOperator } from "../../syntax/tree/expressions.js";
import { Builtin } from "./steps.js";

export interface OperatorMeaning {
  readonly method?: string;
  /** The type of its value, where that is not the method's result. Ghost code has these operators built in. */
  readonly result?: Builtin;
}

// prettier-ignore
const ARITHMETIC: Partial<Record<string, string>> = {
  "+": "add", "-": "sub", "*": "mul", "/": "div", "%": "rem", "|": "bitor", "^": "bitxor", "&": "bitand", "<<": "shl",
  ">>": "shr",
};

function findMeaning(operator: BinaryOperator): OperatorMeaning {
  const [plain, compound] = [
    ARITHMETIC[operator],
    operator.endsWith("=") ? ARITHMETIC[operator.slice(0, -1)] : undefined,
  ];
  if (plain) return { method: plain };
  if (compound) return { method: `${compound}_assign`, result: Builtin.unit };
  if (operator === "==" || operator === "!=") return { method: "eq", result: Builtin.bool };
  if (["<", "<=", ">", ">="].includes(operator)) return { method: "partial_cmp", result: Builtin.bool };
  return { result: operator === "=" ? Builtin.unit : Builtin.bool };
}

const meanings = new Map<BinaryOperator, OperatorMeaning>();

export function meaningOf(operator: BinaryOperator): OperatorMeaning {
  let meaning = meanings.get(operator);
  if (!meaning) meanings.set(operator, (meaning = findMeaning(operator)));
  return meaning;
}
