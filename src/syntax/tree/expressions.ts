/** Expressions and statements, Verus's included. */
import type { Tag } from "../tags.js";
import type { AttributeNode, Deferred, Lifetime, Name, Path, Placeholder, Shape } from "./base.js";
import type { Item, Parameter, Result } from "./items.js";
import type { Pattern } from "./patterns.js";
import type { GenericArgument, Generics, Type } from "./types.js";

// prettier-ignore
export type BinaryOperator =
  | "=" | "+=" | "-=" | "*=" | "/=" | "%=" | "^=" | "&=" | "|=" | "<<=" | ">>=" | "<==>" | "<==" | "==>" | "||" | "&&"
  | "==" | "!=" | "<" | "<=" | ">" | ">=" | "===" | "!==" | "=~=" | "!~=" | "=~~=" | "!~~=" | "|" | "^" | "&" | "<<"
  | ">>" | "+" | "-" | "*" | "/" | "%" | "has" | "!has";
export type UnaryOperator = "-" | "!" | "*" | "&" | "&mut" | "&raw";

/** In a pattern, a number includes its minus sign. */
export type Literal = Shape<"literal", { type: "number" | "string" | "char" | "bool"; text: string }>;

export type Block = Shape<
  "block",
  {
    label: Lifetime | undefined;
    modifier: "unsafe" | "async" | "const" | "try" | "gen" | "proof" | undefined;
    /** Inner attributes come first. */
    statements: Deferred<Statement | AttributeNode>;
  }
>;

/** A word such as `requires` with its operands. A `via` or `when` tail is the last operand of the clause before it. */
export type Clause = Shape<"clause", { keyword: Tag; operands: readonly (Expression | Parameter | Clause)[] }>;

export type If = Shape<"if", { condition: Expression; then: Expression; otherwise: Expression | undefined }>;
export type MatchArm = Shape<
  "match-arm",
  { attributes: readonly AttributeNode[]; pattern: Pattern; guard: Expression | undefined; body: Expression }
>;

export type Loop = Shape<
  "loop",
  {
    label: Lifetime | undefined;
    keyword: "loop" | "while" | "for";
    pattern: Pattern | undefined;
    /** The `it` of `for x in it: …`. */
    iteratorName: Name | undefined;
    /** The condition, or what is iterated. */
    subject: Expression | undefined;
    clauses: readonly Clause[];
    body: Expression;
  }
>;

export type Closure = Shape<
  "closure",
  {
    binder: Generics | undefined;
    isProof: boolean;
    parameters: readonly Parameter[];
    result: Result | undefined;
    clauses: readonly Clause[];
    body: Expression;
  }
>;

export type Quantifier = Shape<
  "quantifier",
  { keyword: "forall" | "exists" | "choose"; parameters: readonly Parameter[]; body: Expression }
>;

/** `assert(e) by(prover) requires … { … }`, or with `parameters`, `assert forall|x| premise implies e by { … }`. */
export type Assert = Shape<
  "assert",
  {
    parameters: readonly Parameter[] | undefined;
    premise: Expression | undefined;
    condition: Expression;
    prover: Name | undefined;
    clauses: readonly Clause[];
    proof: Expression | undefined;
  }
>;

/** The shorthand `{ x }` has no name apart from its value. */
export type FieldValue = Shape<
  "field-value",
  { attributes: readonly AttributeNode[]; name: Name | undefined; value: Expression }
>;

export type Expression =
  | Literal
  | Path
  | Block
  | If
  | Loop
  | Closure
  | Quantifier
  | Assert
  | Shape<"underscore">
  | Shape<"attributed", { attributes: readonly AttributeNode[]; expression: Expression }>
  | Shape<"parenthesized", { expression: Expression }>
  | Shape<"tuple", { elements: readonly Expression[] }>
  /** `[element; length]` has a length. */
  | Shape<"array", { elements: readonly Expression[]; length: Expression | undefined }>
  | Shape<"struct-literal", { path: Path; fields: readonly FieldValue[]; base: Expression | undefined }>
  | Shape<"unary", { operator: UnaryOperator; operand: Expression }>
  /** A chain such as `0 <= i < n` nests to the left. */
  | Shape<"binary", { operator: BinaryOperator; left: Expression; right: Expression }>
  | Shape<"bullets", { operator: "&&&" | "|||"; operands: readonly Expression[] }>
  | Shape<"range", { from: Expression | undefined; isInclusive: boolean; to: Expression | undefined }>
  | Shape<"cast", { operand: Expression; type: Type }>
  | Shape<"call", { callee: Expression; arguments: readonly Expression[] }>
  | Shape<
      "method-call",
      { receiver: Expression; name: Name; generics: readonly GenericArgument[]; arguments: readonly Expression[] }
    >
  /** With `->`, the field of an enum's variant. */
  | Shape<"field", { operand: Expression; operator: "." | "->"; name: Name }>
  | Shape<"index", { operand: Expression; index: Expression }>
  | Shape<"postfix", { operand: Expression; operator: "?" | "@" | "await" }>
  | Shape<"is", { operand: Expression; isNegated: boolean; variant: Name }>
  | Shape<"matches", { operand: Expression; pattern: Pattern }>
  | Shape<"let-condition", { pattern: Pattern; value: Expression }>
  | Shape<"match", { subject: Expression; arms: readonly (MatchArm | AttributeNode)[] }>
  | Shape<
      "jump",
      {
        keyword: "return" | "break" | "continue" | "yield" | "become";
        label: Lifetime | undefined;
        value: Expression | undefined;
      }
    >
  | Shape<"assume", { condition: Expression }>
  | Shape<"reveal", { keyword: "reveal" | "reveal_with_fuel" | "hide"; arguments: readonly Expression[] }>
  /** `f(x) atomically |update| invariant … { … }` */
  | Shape<
      "atomic-call",
      {
        call: Expression;
        parameters: readonly Parameter[];
        result: Result | undefined;
        clauses: readonly Clause[];
        body: Expression;
      }
    >
  | Placeholder;

export type Let = Shape<
  "let",
  {
    attributes: readonly AttributeNode[];
    mode: "ghost" | "tracked" | undefined;
    pattern: Pattern;
    type: Type | undefined;
    value: Expression | undefined;
    otherwise: Expression | undefined;
  }
>;

export type ExpressionStatement = Shape<
  "expression-statement",
  { attributes: readonly AttributeNode[]; expression: Expression; hasSemicolon: boolean }
>;

export type Statement = Let | ExpressionStatement | Item;

export type ExpressionNode = Expression | Clause | MatchArm | FieldValue | Let | ExpressionStatement;
