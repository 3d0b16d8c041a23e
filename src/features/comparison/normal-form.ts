/**
 * A tree written out so that two spellings of one program are equal. Each node gives its kind, its children and every token
 * of its own, so a difference can vanish only by one of the rules here. Nothing recurses, since trees can be of any depth.
 */
import { STANDARD_MACROS } from "../../semantic/std/macros.js";
import { codeChildrenOf } from "../../syntax/code.js";
import { hasMeta } from "../../syntax/attributes.js";
import type { SourceFile } from "../../syntax/source-file.js";
import type { Span } from "../../syntax/tokens.js";
import type { AttributeNode, MacroCall } from "../../syntax/tree/base.js";
import type { Block, Expression, ExpressionStatement } from "../../syntax/tree/expressions.js";
import type { FunctionItem } from "../../syntax/tree/items.js";
import type { Node, NodeOf } from "../../syntax/tree/nodes.js";
import { metaText, significantMetas, waivesProof } from "./attributes.js";
import { contractCalls } from "./contract-calls.js";
import { isGhostWrapper, isProofText } from "./proof-text.js";
import { withResultInlined } from "./result-binding.js";

/** A token's text, or a bracket around a node. `token` is its place in the file. */
export interface Piece {
  readonly text: string;
  readonly token: number;
}

export interface Form {
  /** Equal for two forms exactly if they are the same up to spelling. */
  readonly key: string;
  readonly pieces: readonly Piece[];
  /** The nodes that it shows, each before its children. */
  readonly nodes: readonly Node[];
}

export interface Reading {
  /** Leaves out ghost statements, loop clauses and closures' contracts. Other code loses only its proof blocks. */
  readonly isExec?: boolean;
  readonly inVerus?: boolean;
  /** The function whose body is read. */
  readonly bodyOf?: FunctionItem | undefined;
  readonly omits?: (node: Node) => boolean;
}

export function normalForm(file: SourceFile, root: Node, reading: Reading = {}): Form {
  const { isExec = false, inVerus = true, bodyOf, omits = () => false } = reading;
  const setting: Setting = { isExec, inVerus, isVerbatim: false, use: "value", resultType: undefined };
  return new Normaliser(file, omits).run(root, bodyOf ? inBodyOf(file, bodyOf, setting) : setting);
}

export function formOf(pieces: readonly Piece[], nodes: readonly Node[] = []): Form {
  return { key: pieces.map(({ text }) => text).join(" "), pieces, nodes };
}

export function joinForms(forms: readonly Form[]): Form {
  return formOf(
    forms.flatMap(({ pieces }) => pieces),
    forms.flatMap(({ nodes }) => nodes),
  );
}

/** Whether a piece is a name, keyword or literal, as against punctuation or a bracket. */
export function isWord({ text }: Piece): boolean {
  return /^[\p{L}\p{N}_"']/u.test(text);
}

/** For text that has no tree. */
export function tokenPieces({ tokens }: SourceFile, { first, last }: Span): Piece[] {
  const pieces: Piece[] = [];
  // rustc reads both kinds of line end in a string alike.
  for (let token = first; token <= last; token++)
    pieces.push({
      text: tokens.tag(token) === "<string>" ? tokens.text(token).replaceAll("\r\n", "\n") : tokens.text(token),
      token,
    });
  return pieces;
}

interface Setting {
  readonly isExec: boolean;
  readonly inVerus: boolean;
  /** In a macro whose grammar is not known, where any token may count. */
  readonly isVerbatim: boolean;
  /** What becomes of the node's value. Braces around an `operand` move it or break a chain; a `discarded` value may as well be `()`. */
  readonly use: "operand" | "value" | "result" | "discarded";
  readonly resultType: string | undefined;
}

type Step = Piece | { readonly node: Node; readonly setting: Setting };

/** Text of no known grammar, and the lists in which the parser passes over a missing comma. */
// prettier-ignore
const KEEP_INNER_COMMAS = new Set<Node["kind"]>([
  "error", "repetition", "macro-rules", "macro-call", "call", "method-call", "tuple", "array", "parameters",
]);
const COMPARISONS = new Set(["==", "!=", "<", "<=", ">", ">="]);
const VSTD_LITERALS = new Set(["seq", "set", "map"]);

function inBodyOf(file: SourceFile, { result }: FunctionItem, setting: Setting): Setting {
  const resultType = result && file.canonical(result.type);
  return { ...setting, use: (resultType ?? "()") === "()" ? "discarded" : "result", resultType };
}

class Normaliser {
  constructor(
    private readonly file: SourceFile,
    private readonly omits: (node: Node) => boolean,
  ) {}

  run(root: Node, setting: Setting): Form {
    const pieces: Piece[] = [];
    const nodes: Node[] = [];
    const pending: Step[] = [{ node: root, setting }];
    for (let step = pending.pop(); step; step = pending.pop()) {
      if ("text" in step) {
        pieces.push(step);
      } else {
        nodes.push(step.node);
        for (const next of this.expand(step.node, step.setting).reverse()) pending.push(next);
      }
    }
    return formOf(pieces, nodes);
  }

  private expand(node: Node, setting: Setting): Step[] {
    const { isExec, inVerus, isVerbatim } = setting;
    if (isExec && inVerus && isGhostWrapper(node))
      return tokenPieces(this.file, { first: node.first, last: node.first });
    switch (node.kind) {
      case "attribute":
        return this.attribute(node, isExec);
      case "attributed":
        return this.attributed(node.attributes, node.expression, setting);
      case "parenthesized":
        return this.parenthesized(node, node.expression, setting);
      case "parenthesized-type":
        return this.parenthesized(node, node.type, setting);
      case "parenthesized-pattern":
        return this.parenthesized(node, node.pattern, setting);
      case "block":
        return this.block(node, setting);
      case "expression-statement":
        return isVerbatim ? this.spelled(node, setting) : this.attributed(node.attributes, node.expression, setting);
      case "binary":
      case "bullets":
        return this.operation(node, setting);
      case "if":
      case "match":
      case "match-arm":
        return this.branching(node, setting);
      case "loop":
        return this.loop(node, setting);
      case "closure":
        return this.closure(node, setting);
      case "jump":
        return bracketed(node, [
          { text: `${node.keyword} ${node.label?.text ?? ""}`, token: node.first },
          ...(node.value ? [{ node: node.value, setting: { ...setting, use: "value" as const } }] : []),
        ]);
      case "result":
        return [
          { text: node.isTracked ? "-> tracked" : "->", token: node.first },
          { node: node.type, setting },
        ];
      case "atomic-call":
        return isExec ? bracketed(node, [{ node: node.call, setting }]) : this.spelled(node, setting);
      case "macro-call":
        return this.macroCall(node, setting);
      case "macro-rules":
        return this.spelled(node, { ...setting, isVerbatim: true, isExec: false });
      case "fn":
        return this.function(node, setting);
      default:
        return this.spelled(node, setting);
    }
  }

  /** The node's own tokens among its children. Brackets tell the structure, so most commas add nothing. */
  private spelled(node: Node, setting: Setting, stepsFor?: (child: Node) => Step[] | undefined): Step[] {
    const { file } = this;
    const keepsCommas = KEEP_INNER_COMMAS.has(node.kind);
    const inner: Setting = setting.use === "operand" ? setting : { ...setting, use: "operand" };
    const steps: Step[] = [];
    let next = node.first;
    const addTokensBefore = (end: number): void => {
      for (const piece of tokenPieces(file, { first: next, last: end - 1 })) {
        const isIdle =
          piece.text === "," && (!keepsCommas || (piece.token === node.last - 1 && node.kind !== "repetition"));
        if (!isIdle) steps.push(piece);
      }
    };
    for (const child of codeChildrenOf(file.tree, node)) {
      addTokensBefore(child.first);
      next = Math.max(next, child.last + 1);
      if (!this.omits(child))
        for (const step of stepsFor?.(child) ?? [{ node: child, setting: inner }]) steps.push(step);
    }
    addTokensBefore(node.last + 1);
    return node.first === node.last ? steps : bracketed(node, steps);
  }

  /** In a macro's own language, the parser may have given up on part of what the parentheses hold. */
  private parenthesized(node: Node, inner: Node, setting: Setting): Step[] {
    const isWhole = inner.first === node.first + 1 && inner.last === node.last - 1;
    return isWhole && !setting.isVerbatim ? [{ node: inner, setting }] : this.spelled(node, setting);
  }

  private attribute(node: AttributeNode, isExec: boolean): Piece[] {
    const { tokens } = this.file;
    return significantMetas(tokens, [node])
      .filter((meta) => !waivesProof(meta) && !(isExec && meta.name === "verus_spec"))
      .map((meta) => ({ text: metaText(tokens, meta), token: meta.first }));
  }

  private attributed(attributes: readonly AttributeNode[], node: Expression, setting: Setting): Step[] {
    return [...attributes.flatMap((each) => this.attribute(each, setting.isExec)), { node, setting }];
  }

  private block(node: Block, setting: Setting): Step[] {
    const { isExec, inVerus, isVerbatim, use, resultType } = setting;
    const written = node.statements.nodes.filter((statement) => {
      if (this.omits(statement) || isProofText(statement, isExec && inVerus)) return false;
      if (statement.kind === "attribute") return this.attribute(statement, isExec).length > 0;
      // A nested item is compared with its own counterpart.
      return isVerbatim || !("header" in statement);
    });
    const kept = isVerbatim
      ? written
      : withResultInlined(this.file, written, { resultType, isResult: use === "result" });
    const last = kept.at(-1);
    const dropsValue =
      last?.kind === "expression-statement" && last.hasSemicolon && use !== "discarded" && !isUnit(last);
    const steps = kept.map((statement): Step => {
      const isTail =
        statement === last && !dropsValue && !(statement.kind === "expression-statement" && isUnit(statement));
      return {
        node: statement,
        setting: { ...setting, use: !isTail ? "discarded" : use === "operand" ? "value" : use },
      };
    });
    const head = tokenPieces(this.file, { first: node.first, last: node.statements.opener - 1 });
    const isBare = head.length === 0 && !isVerbatim && use !== "operand";
    if (isBare && kept.length === 1 && last?.kind === "expression-statement" && !dropsValue) return steps;
    return bracketed(node, [...head, ...steps, ...(dropsValue ? [{ text: ";", token: last.last }] : [])]);
  }

  /** Parentheses stay where they break a chain such as `a < b == c`, or end the scope of what `matches` binds. */
  private operation(node: NodeOf<"binary" | "bullets">, setting: Setting): Step[] {
    return this.spelled(node, setting, (child) => {
      const inner = undecorated(child);
      if (inner === child) return undefined;
      const isChained = node.kind === "binary" && child === node.left && [node, inner].every(isComparison);
      const isWrapped = this.file.tokens.tag(child.last) === ")" && child.last > inner.last;
      if (!isWrapped || !(isChained || (child.last < node.last && bindsForLater(inner)))) return undefined;
      return bracketed({ ...child, kind: "parenthesized" }, [{ node: child, setting }]);
    });
  }

  private branching(node: NodeOf<"if" | "match" | "match-arm">, setting: Setting): Step[] {
    const isEmpty = (body: Node): boolean =>
      isProofText(body, setting.isExec && setting.inVerus) || (body.kind === "tuple" && body.elements.length === 0);
    const passOn = (branch: Node, use = setting.use): Step[] =>
      isEmpty(branch)
        ? bracketed({ ...branch, kind: "block" }, [])
        : [{ node: branch, setting: { ...setting, use: use === "operand" ? "value" : use } }];
    if (node.kind === "match")
      return this.spelled(node, setting, (child) => (child === node.subject ? undefined : passOn(child)));
    if (node.kind === "match-arm")
      return this.spelled(node, setting, (child) => (child === node.body ? passOn(child) : undefined));
    const { condition, then, otherwise } = node;
    const hasElse = otherwise !== undefined && !isEmpty(otherwise);
    return bracketed(node, [
      { node: condition, setting: { ...setting, use: "operand" } },
      { text: "then", token: then.first },
      ...passOn(then, hasElse ? setting.use : "discarded"),
      ...(hasElse ? [{ text: "else", token: otherwise.first }, ...passOn(otherwise)] : []),
    ]);
  }

  private loop(node: NodeOf<"loop">, setting: Setting): Step[] {
    const { label, keyword, pattern, subject, body } = node;
    const head = [label, pattern, subject].flatMap((part) =>
      part ? [{ node: part, setting: { ...setting, use: "operand" as const } }] : [],
    );
    return bracketed(node, [
      { text: keyword, token: node.first },
      ...head,
      { text: "do", token: body.first },
      { node: body, setting: { ...setting, use: "discarded" } },
    ]);
  }

  /** A contract needs a result type and braces, so the type is compared apart, and only where both versions have one. */
  private closure(node: NodeOf<"closure">, setting: Setting): Step[] {
    const steps = this.spelled(node, setting, (child) => {
      if (child === node.body) return [{ node: child, setting: { ...setting, use: "value", resultType: undefined } }];
      return setting.isExec && (child === node.result || child.kind === "clause") ? [] : undefined;
    });
    return steps.filter((step) => !(setting.isExec && "text" in step && step.text === "->"));
  }

  private macroCall(node: MacroCall, setting: Setting): Step[] {
    const { name } = node;
    const isKnown = STANDARD_MACROS.has(name) || VSTD_LITERALS.has(name);
    const inVerus = setting.inVerus || this.file.tree.context.wrappers.has(name);
    const inner: Setting = { ...setting, inVerus, isVerbatim: setting.isVerbatim || !isKnown, use: "operand" };
    if (name === "atomic_with_ghost" && setting.isExec) {
      const parts = codeChildrenOf(this.file.tree, node);
      // All that follows the operation's `;` is ghost code.
      const end = parts.findIndex((part) => part.kind === "expression-statement" && part.hasSemicolon);
      if (end >= 0)
        return bracketed(
          node,
          parts.slice(0, end + 1).map((part) => ({ node: part, setting: inner })),
        );
    }
    return this.spelled(node, inner, (child) => {
      // The `;` of `vec![x; n]`
      const isSeparated = !inner.isVerbatim && child.kind === "expression-statement" && child.hasSemicolon;
      return isSeparated
        ? [
            { node: child, setting: inner },
            { text: ";", token: child.last },
          ]
        : undefined;
    });
  }

  /** Only a function inside a macro is read as a whole. */
  private function(node: FunctionItem, setting: Setting): Step[] {
    const { modifiers, attributes } = node.header;
    const isLemma = modifiers.includes("proof");
    const isExec = !isLemma && !modifiers.includes("spec") && !hasMeta(attributes, "verifier::spec");
    const header: Setting = { ...setting, isExec: false };
    return this.spelled(node, header, (child) => {
      if (child === node.result) return tokenPieces(this.file, child);
      if (child !== node.body) return undefined;
      if (isLemma) return contractCalls(this.file, child).map(({ call }) => ({ node: call, setting: header }));
      return [{ node: child, setting: inBodyOf(this.file, node, { ...setting, isExec }) }];
    });
  }
}

function bracketed({ kind, first, last }: Pick<Node, "kind" | "first" | "last">, steps: Step[]): Step[] {
  return [{ text: `⟨${kind}`, token: first }, ...steps, { text: "⟩", token: last }];
}

/** Whether the statement has the same type with and without its `;`. */
function isUnit({ expression }: ExpressionStatement): boolean {
  if (isAssignment(expression)) return true;
  if (expression.kind === "loop") return expression.keyword !== "loop";
  return expression.kind === "jump" || (expression.kind === "if" && !expression.otherwise);
}

export function isAssignment(node: Node): node is NodeOf<"binary"> {
  return node.kind === "binary" && /^(?:[-+*/%^&|]|<<|>>)?=$/.test(node.operator);
}

function undecorated(node: Node): Node {
  let inner = node;
  while (inner.kind === "parenthesized" || inner.kind === "attributed") inner = inner.expression;
  return inner;
}

function isComparison(node: Node): boolean {
  return node.kind === "binary" && COMPARISONS.has(node.operator);
}

/** Whether a conjunction holds a `matches`, whose variables the operands after it can use. */
function bindsForLater(condition: Node): boolean {
  const conjuncts = [condition];
  for (const node of conjuncts) {
    if (node.kind === "binary" && node.operator === "&&") conjuncts.push(node.left, node.right);
    if (node.kind === "bullets") for (const operand of node.operands) conjuncts.push(operand);
  }
  return conjuncts.some(({ kind }) => kind === "matches");
}
