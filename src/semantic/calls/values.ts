/** The types of the values of one item's steps, and how many references lead to each. */
import type { Definition } from "../names/definitions.js";
import { POINTERS, elementOf, isFamiliar } from "../std/library.js";
import { argumentFor } from "../types/binding.js";
import type { DeclaredTypes } from "../types/declared-types.js";
import { isConcrete, outside, type Type } from "../types/type.js";
import { lastSegment } from "./paths.js";
import { Builtin, Op, type StepCursor, type Value } from "./steps.js";

/** Longer tuples than this are not followed. */
const MOST_TUPLE_PARTS = 16;
export const UNKNOWN_REFERENCES = -1;

const BUILTIN_NAMES = new Map([
  [Builtin.number, "{number}"],
  [Builtin.bool, "bool"],
  [Builtin.str, "str"],
  [Builtin.char, "char"],
  [Builtin.unit, "()"],
  [Builtin.range, "Range"],
  [Builtin.closure, "{closure}"],
]);
const BUILTIN_TYPES = new Map([...BUILTIN_NAMES].map(([value, name]): [Value, Type] => [value, outside(name)]));

/** One object serves each item in turn. A value is read only after its step has been evaluated. */
export class Values {
  private readonly types: (Type | undefined)[] = [];
  /** By step, its type as it is declared, if it is. */
  private readonly spellings: (string | undefined)[] = [];
  /** By step, the references that `&` and `*` have added to the declared ones. */
  private readonly borrows: number[] = [];

  constructor(private readonly declared: DeclaredTypes) {}

  reserve(count: number): void {
    while (this.types.length < count) this.set(this.types.length, undefined);
  }

  readonly typeOf = (value: Value): Type | undefined => (value < 0 ? BUILTIN_TYPES.get(value) : this.types[value]);

  spellingOf(value: Value): string | undefined {
    return this.spellings[value];
  }

  /** An alias or a type parameter may hide a reference. */
  referencesTo(value: Value): number {
    const [type, spelling] = [this.typeOf(value), this.spellings[value]];
    if (spelling === undefined || !isConcrete(type)) return UNKNOWN_REFERENCES;
    const { path, references } = this.declared.parse(spelling);
    const isPlain =
      path.at(-1) === "Self" || path.at(-1) === (type.kind === "local" ? type.definition.symbol.name : type.name);
    return isPlain ? references + (this.borrows[value] ?? 0) : UNKNOWN_REFERENCES;
  }

  set(position: number, type: Type | undefined, spelling?: string, borrows = 0): void {
    this.types[position] = type;
    this.spellings[position] = spelling;
    this.borrows[position] = borrows;
  }

  /** For a step that is no call. */
  evaluate(owner: Definition, step: StepCursor, position: number): void {
    const { declared } = this;
    const { symbol } = owner;
    const { op, subject } = step;
    if (op === Op.self) {
      this.set(position, declared.selfIn(owner), spellingOfReceiver(symbol.receiver));
    } else if (op === Op.parameter || op === Op.result) {
      const written = op === Op.result ? symbol.type : symbol.params?.[step.count]?.type;
      this.set(position, declared.of(owner, written), written?.text);
    } else if (op === Op.type) {
      this.set(position, declared.named(owner, step.start || symbol.nameStart, step.name), step.name);
    } else if (op === Op.borrow || (op === Op.deref && this.referencesTo(subject) > 0)) {
      const borrows = (this.borrows[subject] ?? 0) + (op === Op.borrow ? 1 : -1);
      this.set(position, this.typeOf(subject), this.spellings[subject], borrows);
    } else {
      this.set(position, this.derivedType(owner, step), op === Op.initialize ? this.spellings[subject] : undefined);
    }
  }

  private derivedType(owner: Definition, step: StepCursor): Type | undefined {
    const { declared } = this;
    const subject = this.typeOf(step.subject);
    switch (step.op) {
      case Op.field:
        return declared.field(subject, step.name).type;
      case Op.part:
        return this.typeOfPart(owner, subject, step.name);
      case Op.tuple:
        if (!isConcrete(subject) || subject.args.length >= MOST_TUPLE_PARTS) return undefined;
        return outside("()", ...subject.args, this.typeOf(step.count));
      case Op.array:
        return outside("[]", subject);
      case Op.deref:
        return this.typeBehindStar(subject, this.referencesTo(step.subject));
      case Op.unwrap:
        return subject?.kind === "outside" && /^(?:Option|Result)$/.test(subject.name) ? subject.args[0] : undefined;
      case Op.initialize:
        return this.withField(subject, step.name, this.typeOf(step.count));
      case Op.element:
        return subject?.kind === "local" ? declared.memberType(subject, "Item") : elementOf(subject);
      default:
        return undefined;
    }
  }

  /** Where the references are not known, a `*` may or may not go through the type's own `Deref`. */
  private typeBehindStar(type: Type | undefined, references: number): Type | undefined {
    if (type?.kind === "local" && this.declared.membersNamed(type.definition, "Target").length > 0)
      return references === 0 ? this.declared.memberType(type, "Target") : undefined;
    if (type?.kind === "outside" && POINTERS.has(type.name) && references === 0) return type.args[0];
    // What a pointer holds is looked at next anyway.
    return type?.kind !== "outside" || isFamiliar(type.name) ? type : undefined;
  }

  /** The type of a struct literal, with the type arguments that one more field makes evident. */
  private withField(literal: Type | undefined, name: string, value: Type | undefined): Type | undefined {
    if (literal?.kind !== "local" || !value) return literal;
    const { definition } = literal;
    const generic = this.declared.selfIn(definition);
    if (!isConcrete(generic) || generic.args.length === 0) return literal;
    const pattern = this.declared.field(generic, name).type;
    const args = generic.args.map((each, index) => literal.args[index] ?? (each && argumentFor(each, pattern, value)));
    return { kind: "local", definition, args };
  }

  /** `name` is a pattern's path and one of its fields. The path gives the type where the matched value does not. */
  private typeOfPart(owner: Definition, subject: Type | undefined, name: string): Type | undefined {
    const { declared } = this;
    const dot = name.lastIndexOf(".");
    const path = name.slice(0, dot);
    const variant = lastSegment(path);
    if (variant === "Ghost" || variant === "Tracked") return isConcrete(subject) ? subject.args[0] : undefined;
    const whole = isConcrete(subject) ? subject : declared.named(owner, owner.symbol.nameStart, path);
    const isStruct = whole?.kind === "local" && whole.definition.symbol.fields !== undefined;
    return (
      declared.field(whole, `${variant}${name.slice(dot)}`).type ??
      (isStruct ? declared.field(whole, name.slice(dot + 1)).type : undefined)
    );
  }
}

/** `&mut self` is a `&mut Self`. A receiver with a type of its own, such as `self: Box<Self>`, gives nothing. */
function spellingOfReceiver(receiver = ""): string | undefined {
  return /^(?:mut |(&.*))?self$/.test(receiver) ? receiver.replace(/^mut /, "").replace(/self$/, "Self") : undefined;
}
