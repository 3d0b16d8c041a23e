/** Binary operators, and the trait methods that they call in exec code. */
import type { Tokens } from "../../syntax/tokens.js";
import { Builtin } from "./steps.js";

export interface Operator {
  /** Higher binds tighter. */
  readonly precedence: number;
  /** In tokens. */
  readonly length: number;
  readonly method: string | undefined;
  /** The method in ghost code, where comparisons are built in. */
  readonly ghostMethod: string | undefined;
  /** The type of its value, where that is not the method's result. */
  readonly result: Builtin | undefined;
}

/** Loosest first: the result type, then each spelling with its method. */
const LEVELS: readonly (readonly [Builtin | undefined, string])[] = [
  [Builtin.unit, "= +=:add_assign -=:sub_assign *=:mul_assign /=:div_assign %=:rem_assign ^=:bitxor_assign"],
  [Builtin.unit, "&=:bitand_assign |=:bitor_assign <<=:shl_assign >>=:shr_assign"],
  [Builtin.range, ".. ..="],
  [Builtin.bool, "&&& ||| <==> <== ==> implies when via"],
  [Builtin.bool, "|| &&"],
  [Builtin.bool, "==:eq !=:eq <:partial_cmp <=:partial_cmp >:partial_cmp >=:partial_cmp === !== =~= !~= =~~= !~~= has"],
  [undefined, "|:bitor ^:bitxor &:bitand"],
  [undefined, "<<:shl >>:shr"],
  [undefined, "+:add -:sub"],
  [undefined, "*:mul /:div %:rem"],
];

const SPLIT_BY_LEXER = new Map([
  ["<<", 2],
  ["<<=", 2],
  [">=", 2],
  [">>", 2],
  [">>=", 3],
]);

const OPERATORS = new Map<string, Operator>(
  LEVELS.flatMap(([result, entries], precedence) =>
    entries.split(" ").map((entry) => {
      const [spelling = "", method] = entry.split(":");
      const ghostMethod = method !== undefined && result === undefined ? `spec_${method}` : undefined;
      return [
        spelling,
        { precedence, length: SPLIT_BY_LEXER.get(spelling) ?? 1, method, ghostMethod, result },
      ] as const;
    }),
  ),
);

export function operatorAt(tokens: Tokens, index: number): Operator | undefined {
  const tag = tokens.tag(index);
  if (tag !== "<" && tag !== ">") return OPERATORS.get(tag);
  let spelling: string = tag;
  for (let next = index + 1; tokens.start(next) === tokens.end(next - 1); next++) {
    if (!SPLIT_BY_LEXER.has(spelling + tokens.tag(next))) break;
    spelling += tokens.tag(next);
  }
  return OPERATORS.get(spelling);
}

export function endsRepetition(tokens: Tokens, index: number): boolean {
  const closer = tokens.tag(index - 1) === ")" ? index - 1 : index - 2;
  const isRepeater = tokens.tag(index) === "*" || tokens.tag(index) === "+";
  return isRepeater && tokens.tag(closer) === ")" && tokens.tag(tokens.partner(closer) - 1) === "$";
}
