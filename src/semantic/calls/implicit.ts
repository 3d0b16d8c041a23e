/** The calls that the compiler adds: `deref` for a `*`, a field or a coercion, `from` for a `?`, and `drop`. */
import { Memo } from "../../common/memo.js";
import type { Definition } from "../names/definitions.js";
import type { Impls } from "../names/impls.js";
import { NEVER_DROP_CONTENTS, POINTERS } from "../std/library.js";
import { MAX_TYPE_STEPS, type DeclaredTypes } from "../types/declared-types.js";
import { isConcrete, keyOf, mayBeSame, type LocalType, type Type } from "../types/type.js";
import { isMutableReference, type WrittenType } from "../types/written.js";
import { NO_CALLEES, certainly, doubted, merged, possibly, type Callees } from "./call.js";
import { Op, type StepCursor, type Value } from "./steps.js";
import { isDeref } from "./traits.js";
import { UNKNOWN_REFERENCES, type Values } from "./values.js";

/** Takes the callees of one unwritten call, and the type whose function it calls if that is evident. */
export type ImplicitSink = (name: string, callees: Callees, self?: Type) => void;

export class ImplicitCalls {
  private readonly derefs: readonly Definition[];
  private readonly drops: readonly Definition[];
  private readonly conversions: readonly Definition[];
  private readonly derefsByField = new Map<string, Callees>();
  private readonly dropsByType = new Map<Definition, Callees>();
  private readonly conversionsByTypes = new Memo<unknown, unknown, Callees>();

  constructor(
    private readonly impls: Impls,
    private readonly types: DeclaredTypes,
    private readonly values: Values,
  ) {
    this.derefs = this.traitFunctions("deref", "deref_mut");
    this.drops = this.traitFunctions("drop");
    this.conversions = this.traitFunctions("from");
  }

  /** Those of the impls of outside traits, whatever name the trait was imported under. */
  private traitFunctions(...names: string[]): Definition[] {
    return this.impls.all
      .filter(({ trait }) => trait?.definitions.length === 0)
      .flatMap(({ members }) => members.filter(({ symbol }) => symbol.kind === "fn" && names.includes(symbol.name)));
  }

  get hasDerefs(): boolean {
    return this.derefs.length > 0;
  }

  get hasDrops(): boolean {
    return this.drops.length > 0;
  }

  /** Whether a step that is no call can make one in this codebase. */
  mayCallAt(op: Op): boolean {
    return op === Op.unwrap ? this.conversions.length > 0 : op >= Op.field && this.hasDerefs;
  }

  atStep(step: StepCursor, sink: ImplicitSink): void {
    const { values } = this;
    const subject = values.typeOf(step.subject);
    const isExec = step.context === "exec";
    const isThroughBound = subject?.kind === "generic" && subject.parameter.bounds.some(isDeref);
    if (isThroughBound && step.op !== Op.unwrap) {
      sink("deref", possibly(this.derefs));
    } else if (step.op === Op.field) {
      if (!subject && isExec) sink("deref", this.derefsTowards(step.name));
      for (const type of this.types.field(subject, step.name).through) this.deref(type, true, isExec, sink);
    } else if (step.op === Op.deref) {
      const references = values.referencesTo(step.subject);
      if (!subject && isExec) sink("deref", possibly(this.derefs));
      if (references <= 0)
        this.deref(references === 0 ? subject : behindPointers(subject), references === 0, isExec, sink);
    } else if (step.op === Op.unwrap) {
      sink("from", this.conversion(subject, values.typeOf(step.count)));
    } else if (isExec && step.op === Op.coerce) {
      this.coercion(step.subject, values.typeOf(step.count), sink);
    } else if (isExec) {
      this.coercion(step.count, this.types.field(subject, step.name).type, sink);
    }
  }

  /** A reference that stands where one to another type is expected goes through each `Deref` between the two. */
  coercion(value: Value, expected: Type | undefined, sink: ImplicitSink): void {
    const references = this.values.referencesTo(value);
    const actual = this.values.typeOf(value);
    // A type parameter takes the value as it is, and without an expected type only an evident borrow is in doubt.
    if (references === 0 || (expected ? !isConcrete(expected) : references === UNKNOWN_REFERENCES)) return;
    let type = actual;
    for (let steps = 0; steps < MAX_TYPE_STEPS && isConcrete(type); steps++) {
      if (isConcrete(expected) && keyOf(type) === keyOf(expected)) return;
      this.deref(type, expected !== undefined, true, sink);
      type = type.kind === "local" ? this.types.memberType(type, "Target") : behindPointer(type);
    }
  }

  /** Whether the place is written to is not known, so `deref_mut` is never certain. */
  private deref(type: Type | undefined, isCertain: boolean, isExec: boolean, sink: ImplicitSink): void {
    if (type?.kind !== "local" || !this.hasTarget(type)) return;
    const own = (name: string): readonly Definition[] => this.types.membersNamed(type.definition, name);
    sink("deref", isCertain && own("deref").length === 1 ? certainly(own("deref")) : possibly(own("deref")), type);
    if (isExec) sink("deref_mut", possibly(own("deref_mut")), type);
  }

  /** The `deref`s that may lead to a field of this name. */
  private derefsTowards(field: string): Callees {
    let callees = this.derefsByField.get(field);
    if (callees) return callees;
    const mayLead = (deref: Definition): boolean => {
      const self = this.types.selfIn(deref);
      if (self?.kind !== "local") return true;
      const { type, through } = this.types.field(self, field);
      const end = through.at(-1);
      const hasOpenTarget =
        end !== undefined && this.hasTarget(end) && !isConcrete(this.types.memberType(end, "Target"));
      return hasOpenTarget || (end !== undefined && type !== undefined);
    };
    this.derefsByField.set(field, (callees = possibly(this.derefs.filter(mayLead))));
    return callees;
  }

  private hasTarget({ definition }: LocalType): boolean {
    return this.types.membersNamed(definition, "Target").length > 0;
  }

  private conversion(operand: Type | undefined, result: Type | undefined): Callees {
    if ([operand, result].some((type) => type?.kind === "outside" && type.name === "Option")) return NO_CALLEES;
    const [from, to] = [operand, result].map((type) =>
      type?.kind === "outside" && type.name === "Result" ? type.args[1] : undefined,
    );
    return this.conversionBetween(from, to);
  }

  /** The codebase's `From` impls that may turn one type into another. A type becomes itself with no call. */
  conversionBetween(from: Type | undefined, to: Type | undefined): Callees {
    const [source, target] = [from, to].map((type) => (isConcrete(type) ? keyOf(type) : undefined));
    if (from && (from === to || (isConcrete(from) && source === target && from.args.length === 0))) return NO_CALLEES;
    return this.conversionsByTypes.of(source, target, () => {
      const headOf = (type: Type | undefined): Type | undefined =>
        isConcrete(type) ? { ...type, args: [] } : undefined;
      const mayFit = (declared: Type | undefined, type: Type | undefined): boolean =>
        (isConcrete(declared) && isConcrete(type) && keyOf(declared) === keyOf(type)) ||
        mayBeSame(declared, headOf(type));
      const fitting = this.conversions.filter(
        (each) =>
          mayFit(this.types.selfIn(each), to) && mayFit(this.types.of(each, each.symbol.params?.[0]?.type), from),
      );
      const isEvident = fitting.length === 1 && source !== undefined && target !== undefined && source !== target;
      return isEvident ? certainly(fitting) : possibly(fitting);
    });
  }

  /** What a value may run when its owner lets it go. Moves are not followed, so no `drop` is certain. */
  dropsOf(value: Value): Callees {
    const spelling = this.values.spellingOf(value);
    const type = this.values.typeOf(value);
    if (spelling === undefined) return NO_CALLEES;
    const written = this.types.parse(spelling);
    if (written.references === 0) return this.dropsWithin(type, written);
    // Through a `&mut`, a part can be overwritten or taken out.
    if (!isMutableReference(spelling) || !isConcrete(type)) return NO_CALLEES;
    const parts = type.kind === "local" ? this.ownedFieldsOf(type.definition).map(([field]) => field) : [];
    return [...parts, ...type.args].map((part) => this.dropsWithin(part, undefined)).reduce(merged, NO_CALLEES);
  }

  private dropsWithin(whole: Type | undefined, written: WrittenType | undefined): Callees {
    return ownedTypes(whole, written)
      .map((definition) => this.dropsOfDefinition(definition))
      .reduce(merged, NO_CALLEES);
  }

  private dropsOfDefinition(root: Definition): Callees {
    let callees = this.dropsByType.get(root);
    if (callees) return callees;
    const owned = new Set([root]);
    // A set's iterator also visits what is added on the way.
    for (const definition of owned) {
      for (const [type, written] of this.ownedFieldsOf(definition))
        for (const inner of ownedTypes(type, written)) owned.add(inner);
    }
    const drops = [...owned].flatMap((each) => this.types.membersNamed(each, "drop"));
    this.dropsByType.set(root, (callees = doubted(certainly(drops.filter((drop) => this.drops.includes(drop))))));
    return callees;
  }

  private ownedFieldsOf(definition: Definition): [Type | undefined, WrittenType][] {
    const { fields, variantFields = [] } = definition.symbol;
    return (fields ?? variantFields)
      .map(({ type }): [Type | undefined, WrittenType] => [
        this.types.of(definition, type),
        this.types.parse(type.text),
      ])
      .filter(([, written]) => written.references === 0);
  }
}

function behindPointer(type: Type | undefined): Type | undefined {
  return type?.kind === "outside" && POINTERS.has(type.name) ? type.args[0] : undefined;
}

/** Where the references are not known, a `*` on a pointer leaves its type as it is, so the next may be on what it holds. */
function behindPointers(type: Type | undefined): Type | undefined {
  return behindPointer(type) ? behindPointers(behindPointer(type)) : type;
}

/** The codebase's types in a type, but for those that `written` shows to be behind a reference. */
function ownedTypes(type: Type | undefined, written: WrittenType | undefined): Definition[] {
  if (!isConcrete(type) || written?.references) return [];
  if (type.kind === "outside" && NEVER_DROP_CONTENTS.has(type.name)) return [];
  const args = written?.args.length === type.args.length ? written.args : [];
  const inner = type.args.flatMap((arg, position) => ownedTypes(arg, args[position]));
  return type.kind === "local" ? [type.definition, ...inner] : inner;
}
