/** Verus proves a type invariant wherever a value is made or changed, and `use_type_invariant` relies on all of those. */
import type { CodebaseFile } from "../codebase.js";
import type { Definition } from "../names/definitions.js";
import type { Resolver } from "../names/resolver.js";
import type { DeclaredTypes } from "../types/declared-types.js";
import { isConcrete, type Type } from "../types/type.js";
import { NO_CALLEES, certainly, merged, possibly, type Callees } from "./call.js";
import { lastSegment } from "./paths.js";
import { Op, StepCursor, type FileSteps } from "./steps.js";

export const USE_TYPE_INVARIANT = "use_type_invariant";

export class Invariants {
  /** The invariant of each type that has one. */
  private readonly byType = new Map<Definition, Definition>();
  private readonly keepers = new Map<Definition, Definition[]>();

  constructor(
    private readonly resolver: Resolver,
    private readonly types: DeclaredTypes,
    private readonly stepsOf: (file: CodebaseFile) => FileSteps,
    private readonly isChecked: (definition: Definition) => boolean,
  ) {
    for (const each of resolver.definitions.ofKind("fn")) {
      const { attributes, receiver, params } = each.symbol;
      if (!attributes?.includes("verifier::type_invariant")) continue;
      const type = receiver === undefined ? types.of(each, params?.[0]?.type) : types.selfIn(each);
      if (type?.kind === "local") this.byType.set(type.definition, each);
    }
  }

  /** What the invariant of a value's type rests on. Where the type is not evident, any invariant may be meant. */
  behind(type: Type | undefined): Callees {
    const invariant = type?.kind === "local" ? this.byType.get(type.definition) : undefined;
    if (type?.kind === "local" && invariant)
      return merged(certainly([invariant]), possibly(this.keepersOf(type.definition)));
    return [...this.byType.keys()].map((each) => possibly(this.keepersOf(each))).reduce(merged, NO_CALLEES);
  }

  /** The functions that make or change a value of the type. Its fields are private to its crate. */
  private keepersOf(type: Definition): Definition[] {
    let keepers = this.keepers.get(type);
    if (keepers) return keepers;
    const { definitions } = this.resolver;
    keepers = [...definitions.ofKind("fn"), ...definitions.ofKind("const"), ...definitions.ofKind("static")].filter(
      (each) => each.symbol.mode !== "spec" && each.file.cargo === type.file.cargo && this.keeps(each, type),
    );
    this.keepers.set(type, keepers);
    return keepers;
  }

  private keeps(owner: Definition, type: Definition): boolean {
    const { types } = this;
    const { receiver = "", params = [], hasBody, kind } = owner.symbol;
    const holds = (whole: Type | undefined): boolean =>
      isConcrete(whole) && ((whole.kind === "local" && whole.definition === type) || whole.args.some(holds));
    const isSelf = holds(types.selfIn(owner));
    if (!this.isChecked(owner) || (kind === "fn" && !hasBody)) {
      const isMutable = (written: string): boolean => /\bmut\b/.test(written);
      const changed = params.filter((slot) => isMutable(slot.type.text)).map((slot) => types.of(owner, slot.type));
      return (isSelf && isMutable(receiver)) || [types.resultOf(owner), ...changed].some(holds);
    }
    const { name, fields, variants = [] } = type.symbol;
    const names = [name, ...variants, ...(isSelf ? ["Self"] : [])];
    // A field that is only read is not told from one that is assigned, so any function with something mutable counts.
    const mayAssign = [receiver, ...params.map((slot) => slot.type.text)].some((written) => /\bmut\b/.test(written));
    const step = new StepCursor(this.stepsOf(owner.file), owner.index);
    for (let position = 0; position < step.length; position++) {
      step.moveTo(position);
      const { op } = step;
      if (op >= Op.field && step.context === "spec") continue;
      if (op === Op.field && mayAssign && fields?.some((field) => field.name === step.name)) return true;
      if (op === Op.initialize) step.moveTo(step.subject);
      else if (op !== Op.function && op !== Op.mention) continue;
      if (names.includes(op === Op.initialize ? (types.parse(step.name).path.at(-1) ?? "") : lastSegment(step.name)))
        return true;
    }
    return false;
  }
}
