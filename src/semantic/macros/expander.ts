/** Expands one use in full, with the uses that its expansion holds. */
import { attributesStart, hasMeta, readAttribute } from "../../syntax/attributes.js";
import { parseAt } from "../../syntax/parser/parse.js";
import { path as readPath } from "../../syntax/parser/paths.js";
import { pathStart } from "../../syntax/shapes.js";
import { tagSet } from "../../syntax/tags.js";
import type { Span, Tokens } from "../../syntax/tokens.js";
import type { Definition } from "../names/definitions.js";
import { cfgIf, copyUnder } from "./conditional.js";
import { ExpansionFailure, MAX_DEPTH, STEPS_PER_APPLICATION, type Budget } from "./limits.js";
import { PassageBuilder, wholeOf, type Application, type Excerpt, type Passage } from "./passage.js";
import { paste } from "./paste.js";
import type { Macro } from "./rules.js";
import { applyMacro } from "./transcriber.js";
import { scanMacros, type MacroUse } from "./uses.js";
import { withSpecEq } from "./verus-arguments.js";

/** One definition that a use may mean. */
export interface Version {
  /** None where only the macro's text is known. */
  readonly definition?: Definition;
  readonly macro: Macro;
  /** What `$crate` becomes. */
  readonly crateName: string;
}

/** The project's macros that a path means at the outermost use. `caller` is the one whose expansion holds the path. */
export type FindMacros = (path: readonly string[], caller: Version | undefined) => readonly Version[];

export interface UseExpansion {
  /** The tokens that it replaces. */
  readonly replaced: Span;
  readonly passage: Passage;
  readonly definesMacros: boolean;
}

interface Context {
  readonly depth: number;
  readonly caller: Version | undefined;
  /** Whether the passage as a whole is an expression, a type or a pattern, as against items or statements. */
  readonly isOperand: boolean;
  /** Whether the passage, or one that it will be part of, defines a macro of this name. */
  readonly defines: (name: string) => boolean;
}

const STATEMENT_BOUNDARIES = tagSet("{", "}", ";", "<end>");
const STATEMENT_ENDS = tagSet("}", ";", "<end>");
const POSTFIX_OPERATORS = tagSet(".", "?");
const SEMICOLON = tagSet(";");
/** These only let the use inside them take arguments in Verus's syntax. */
const SYNTAX_MACROS = new Set(["verus_proof_macro_exprs", "verus_exec_macro_exprs"]);

/** The macros of the `paste` and `cfg_if` crates, which are built in here. */
export function builtInMacro(path: readonly string[]): "paste" | "cfg_if" | undefined {
  const name = path.at(-1);
  if (name === "paste" || name === "cfg_if") return name;
  return path.at(-2) === "paste" && (name === "item" || name === "expr") ? "paste" : undefined;
}

/** None where the macro is an outside one. It throws an `ExpansionFailure`. */
export function expandUse(passage: Passage, use: MacroUse, find: FindMacros, budget: Budget): UseExpansion | undefined {
  budget.startUse();
  const expander = new Expander(passage.path, find, budget);
  const replaced = expander.addUse(passage, use, 0, {
    depth: 0,
    caller: undefined,
    isOperand: false,
    defines: () => false,
  });
  if (!replaced) return undefined;
  const expanded = expander.output.assemble();
  return { replaced, passage: expanded, definesMacros: expander.definesMacros };
}

class Expander {
  readonly output: PassageBuilder;
  definesMacros = false;

  constructor(
    path: string,
    private readonly find: FindMacros,
    private readonly budget: Budget,
  ) {
    this.output = new PassageBuilder(path, budget);
  }

  /** Adds the use's expansion, and for a nested use the tokens from `copied` up to it. Returns the use's tokens. */
  addUse(passage: Passage, use: MacroUse, copied: number, context: Context): Span | undefined {
    const { tokens } = passage;
    const name = tokens.indexAt(use.start);
    const application = { passage, ...tokens.range(name) };
    const results = this.apply(application, use, { passage, ...tokens.inside(name + 2) }, context);
    if (results.length === 0) return undefined;
    if (context.depth >= MAX_DEPTH) throw new ExpansionFailure(`its macros nest more than ${MAX_DEPTH} deep`);
    this.budget.spend(STEPS_PER_APPLICATION * results.length);
    const head = pathStart(tokens, name);
    const withAttributes = attributesStart(tokens, head, copied);
    const last = tokens.partner(name + 2);
    const isOperand = !isStatement(tokens, withAttributes, last) || (context.isOperand && withAttributes === 0);
    const first = isOperand ? head : withAttributes;
    if (context.depth > 0) this.output.copy(passage, { first: copied, last: first - 1 });
    // A match arm that ends in a brace needs no comma, so its expansion must end in one too.
    const isBracedArm = tokens.tag(first - 1) === "=>" && tokens.tag(last) === "}";
    const delimiters = isOperand ? delimitersFor(results, isBracedArm) : undefined;
    const conditions = conditionsIn(tokens, first, head);
    if (delimiters) this.output.write(delimiters.charAt(0), application);
    results.forEach(({ result, version }, index) => {
      if (index > 0) this.output.write(";", application);
      const attributes = conditions || (results.length > 1 && !isOperand ? "#[cfg(all())]" : "");
      const inner = { ...context, depth: context.depth + 1, caller: version ?? context.caller };
      this.addPassage(attributes ? this.under(result, attributes, application) : result, {
        ...inner,
        isOperand: isOperand && delimiters !== "{}",
      });
    });
    if (delimiters) this.output.write(delimiters.charAt(1), application);
    // A statement that ends in a brace needs no `;`, but its expansion may.
    const isFollowed = !isOperand && !tokens.isIn(last + 1, STATEMENT_ENDS);
    if (isFollowed && !"};".includes(this.output.lastCharacter)) this.output.write(";", application);
    return { first, last };
  }

  /** One step of expansion, for each definition that has a matching rule. */
  private apply(application: Application, { path }: MacroUse, args: Excerpt, context: Context): Applied[] {
    const { budget } = this;
    const name = path.at(-1) ?? "";
    if (context.defines(name)) return [];
    const versions = this.find(path, context.caller);
    if (versions.length === 0) {
      const builtIn = builtInMacro(path);
      if (context.caller && SYNTAX_MACROS.has(name)) return [{ result: unwrapped(args, budget), version: undefined }];
      if (!builtIn) return [];
      const result = builtIn === "paste" ? paste(application.passage, args, budget) : cfgIf(application, args, budget);
      return [{ result, version: undefined }];
    }
    const results = versions.flatMap((version): Applied[] => {
      const applyTo = (given: Excerpt): Passage | undefined =>
        applyMacro(version.macro, application, given, version.crateName, budget);
      let result = applyTo(args);
      for (const rewritten of result ? [] : withSpecEq(application, args, budget))
        result ??= applyTo(wholeOf(rewritten));
      return result ? [{ result, version }] : [];
    });
    if (results.length === 0) throw new ExpansionFailure(`no rule of \`${name}!\` matches`);
    return results;
  }

  private under(passage: Passage, attributes: string, application: Application): Passage {
    const output = new PassageBuilder(passage.path, this.budget);
    copyUnder(output, passage, wholeOf(passage), attributes, application);
    return output.finish();
  }

  private addPassage(passage: Passage, outer: Context): void {
    const { tokens } = passage;
    if (tokens.problems.some(({ severity }) => severity === "error"))
      throw new ExpansionFailure("its expansion could not be read");
    const { uses, defined, verusArguments } = scanMacros(tokens);
    for (const span of verusArguments) passage.unseal(span);
    const own = new Set(defined);
    const context =
      own.size > 0 ? { ...outer, defines: (name: string) => own.has(name) || outer.defines(name) } : outer;
    this.definesMacros ||= own.size > 0;
    let copied = 0;
    for (const use of uses) {
      if (use.start < tokens.start(copied)) continue;
      copied = (this.addUse(passage, use, copied, context)?.last ?? copied - 1) + 1;
    }
    this.output.copy(passage, { first: copied, last: tokens.count - 1 });
  }
}

interface Applied {
  readonly result: Passage;
  /** None for a built-in macro. */
  readonly version: Version | undefined;
}

function unwrapped(args: Excerpt, budget: Budget): Passage {
  const output = new PassageBuilder(args.passage.path, budget);
  args.passage.unseal(args);
  output.copy(args.passage, args);
  return output.finish();
}

/** Whether the use stands where items or statements do. */
function isStatement(tokens: Tokens, first: number, last: number): boolean {
  const followsInnerAttribute = tokens.tag(first - 1) === "]" && tokens.tag(tokens.partner(first - 1) - 2) === "#";
  // A wrapper may also be written `verus!( … )`.
  const opensArguments = tokens.isOpener(first - 1) && tokens.tag(first - 2) === "!" && tokens.tag(last + 1) === ";";
  if (!tokens.isIn(first - 1, STATEMENT_BOUNDARIES) && !followsInnerAttribute && !opensArguments) return false;
  if (tokens.tag(last) === "}") return !tokens.isIn(last + 1, POSTFIX_OPERATORS);
  return tokens.isIn(last + 1, STATEMENT_ENDS);
}

/** What keeps an operand's expansion together beside the operators around it. */
function delimitersFor(results: readonly Applied[], needsBraces: boolean): "()" | "{}" | undefined {
  const tokens = results.length === 1 ? results[0]?.result.tokens : undefined;
  if (!tokens || needsBraces || tokens.findOuter(SEMICOLON, 0, tokens.count) < tokens.count) return "{}";
  if (tokens.count > 0 && tokens.next(0) === tokens.count) return undefined;
  const isPath = parseAt({ tokens, first: 0, limit: tokens.count, isVerus: true }, (p) => {
    if (p.atName() || p.at("crate")) readPath(p, "type");
    return p.position > 0 && p.atEnd() && p.context.errors.length === 0 && tokens.tag(tokens.count - 1) !== ")";
  });
  return isPath ? undefined : "()";
}

/** The `cfg`s among a use's attributes. The compiler ignores the others. */
function conditionsIn(tokens: Tokens, first: number, limit: number): string {
  let conditions = "";
  for (let hash = first; hash < limit; hash = tokens.next(hash + 1)) {
    const attribute = readAttribute(tokens, hash);
    if (attribute && hasMeta([attribute], "cfg")) conditions += tokens.display(attribute);
  }
  return conditions;
}
