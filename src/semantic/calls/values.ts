/** The types of the steps that are no calls. */
import type { Definition } from "../names/definitions.js";
import type { DeclaredTypes } from "./declared-types.js";
import { elementOf, isFamiliar } from "../std/library.js";
import { lastSegment } from "./paths.js";
import { Builtin, Op, type StepCursor, type Value } from "./steps.js";
import { isConcrete, outside, type Type } from "./type.js";

/** Longer tuples than this are not followed. */
const MOST_TUPLE_PARTS = 16;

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

export function typeOfValue(value: Value, values: readonly (Type | undefined)[]): Type | undefined {
  return value < 0 ? BUILTIN_TYPES.get(value) : values[value];
}

/** `values` are the types of the owner's earlier steps. */
export function typeOfStep(
  types: DeclaredTypes,
  owner: Definition,
  step: StepCursor,
  values: readonly (Type | undefined)[],
): Type | undefined {
  const { symbol } = owner;
  const subject = typeOfValue(step.subject, values);
  switch (step.op) {
    case Op.self:
      return types.selfIn(owner);
    case Op.parameter:
      return types.of(owner, symbol.params?.[step.count]?.type);
    case Op.result:
      return types.resultOf(owner);
    case Op.type:
      return types.named(owner, step.start || symbol.nameStart, step.name);
    case Op.field:
      return types.field(subject, step.name);
    case Op.part:
      return typeOfPart(types, owner, subject, step.name);
    case Op.tuple:
      if (!isConcrete(subject) || subject.args.length >= MOST_TUPLE_PARTS) return undefined;
      return outside("()", ...subject.args, typeOfValue(step.count, values));
    case Op.array:
      return outside("[]", subject);
    case Op.deref:
      return typeBehindStar(types, subject);
    case Op.unwrap:
      return subject?.kind === "outside" && /^(?:Option|Result)$/.test(subject.name) ? subject.args[0] : undefined;
    default:
      return subject?.kind === "local" ? types.memberType(subject, "Item") : elementOf(subject);
  }
}

/** References are not tracked, so a `*` may or may not go through the type's own `Deref`. */
function typeBehindStar(types: DeclaredTypes, type: Type | undefined): Type | undefined {
  if (type?.kind === "local") return types.membersNamed(type.definition, "Target").length > 0 ? undefined : type;
  // What a pointer holds is looked at next anyway.
  return type?.kind !== "outside" || isFamiliar(type.name) ? type : undefined;
}

/** `name` is a pattern's path and one of its fields. The path gives the type where the matched value does not. */
function typeOfPart(
  types: DeclaredTypes,
  owner: Definition,
  subject: Type | undefined,
  name: string,
): Type | undefined {
  const dot = name.lastIndexOf(".");
  const path = name.slice(0, dot);
  const variant = lastSegment(path);
  if (variant === "Ghost" || variant === "Tracked") return isConcrete(subject) ? subject.args[0] : undefined;
  const whole = isConcrete(subject) ? subject : types.named(owner, owner.symbol.nameStart, path);
  const isStruct = whole?.kind === "local" && whole.definition.symbol.fields !== undefined;
  return (
    types.field(whole, `${variant}${name.slice(dot)}`) ??
    (isStruct ? types.field(whole, name.slice(dot + 1)) : undefined)
  );
}
