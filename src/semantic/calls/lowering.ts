/** The state of lowering one file's code from its tree to steps. */
import type { Mode } from "../../syntax/outline/model.js";
import type { SourceFile } from "../../syntax/source-file.js";
import type { Span, Tokens } from "../../syntax/tokens.js";
import type { Expression } from "../../syntax/tree/expressions.js";
import { Locals } from "./locals.js";
import { OPAQUE, Op, StepWriter, type Value } from "./steps.js";

export class Lowering {
  readonly tokens: Tokens;
  readonly writer: StepWriter;
  readonly locals: Locals;
  inVerus = false;
  /** Set in an item with items of its own, where one path can mean different things in different blocks. */
  hasInnerScopes = false;
  depth = 0;
  /** A value of the type that the enclosing function or closure returns. */
  result: Value = OPAQUE;
  /** The calls whose result must be of a known type, with a value of that type. */
  readonly expected = new Map<Expression, Value>();
  /** The expressions whose left operand is being lowered. */
  readonly chain: Expression[] = [];
  private readonly postponed: (() => void)[] = [];

  constructor(readonly file: SourceFile) {
    this.tokens = file.tokens;
    this.writer = new StepWriter(file);
    this.locals = new Locals(this.writer, file);
  }

  get ghostContext(): Mode {
    return this.writer.context === "exec" ? "proof" : this.writer.context;
  }

  inContext<Result>(context: Mode, work: () => Result): Result {
    const outer = this.writer.context;
    this.writer.context = context;
    const result = work();
    this.writer.context = outer;
    return result;
  }

  /** Leaves work that would nest too deeply for `finishItem`. Its variables are out of scope by then, and so unknown. */
  postpone(work: () => void): Value {
    const { context, flags } = this.writer;
    this.postponed.push(() => {
      Object.assign(this.writer, { context, flags });
      work();
    });
    return OPAQUE;
  }

  finishItem(): void {
    this.locals.restore(0);
    for (let work = this.postponed.pop(); work; work = this.postponed.pop()) work();
    this.locals.restore(0);
    this.expected.clear();
    this.result = OPAQUE;
    this.writer.endItem();
  }

  /** A value of a written type. */
  typed(type: Span | undefined): Value {
    return type && type.last >= type.first ? this.named(this.tokens.sharedText(type), type.first) : OPAQUE;
  }

  named(type: string, token: number): Value {
    return this.writer.add(Op.type, OPAQUE, type, 0, this.hasInnerScopes ? token : -1, this.hasInnerScopes);
  }
}
