/** Verus proves a type invariant wherever a value is made or changed, and `use_type_invariant` relies on all of those. */
import { append } from "../../common/append.js";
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
  private keepers: Map<Definition, Definition[]> | undefined = undefined;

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
  private keepersOf(type: Definition): readonly Definition[] {
    return (this.keepers ??= this.findKeepers()).get(type) ?? [];
  }

  private findKeepers(): Map<Definition, Definition[]> {
    const names = { constructors: new Map<string, Definition[]>(), fields: new Map<string, Definition[]>() };
    for (const type of this.byType.keys()) {
      const { name, variants = [], fields = [] } = type.symbol;
      for (const constructor of [name, ...variants]) append(names.constructors, constructor, type);
      for (const field of fields) append(names.fields, field.name, type);
    }
    const keepers = new Map<Definition, Definition[]>();
    const { definitions } = this.resolver;
    for (const owner of [
      ...definitions.ofKind("fn"),
      ...definitions.ofKind("const"),
      ...definitions.ofKind("static"),
    ]) {
      const { mode, kind, hasBody, verified } = owner.symbol;
      if (mode === "spec" || !verified) continue;
      const isOpaque = !this.isChecked(owner) || (kind === "fn" && !hasBody);
      for (const type of new Set(isOpaque ? this.typesGivenBy(owner) : this.typesWrittenBy(owner, names)))
        if (this.byType.has(type) && type.file.cargo === owner.file.cargo) append(keepers, type, owner);
    }
    return keepers;
  }

  /** For a function whose body is not checked: the types that it returns or can change. */
  private typesGivenBy(owner: Definition): Definition[] {
    const { types } = this;
    const { receiver = "", params = [] } = owner.symbol;
    const changed = params.filter(({ type }) => mayBeMutable(type.text)).map(({ type }) => types.of(owner, type));
    return [types.resultOf(owner), mayBeMutable(receiver) ? types.selfIn(owner) : undefined, ...changed].flatMap(
      definitionsIn,
    );
  }

  /** A field that is only read is not told from one that is assigned, so any function with something mutable counts. */
  private typesWrittenBy(owner: Definition, { constructors, fields }: TypesByName): Definition[] {
    const { receiver = "", params = [] } = owner.symbol;
    const mayAssign = mayBeMutable(receiver) || params.some(({ type }) => mayBeMutable(type.text));
    const written: Definition[] = [];
    const step = new StepCursor(this.stepsOf(owner.file), owner.index);
    for (let position = 0; position < step.length; position++) {
      step.moveTo(position);
      const { op } = step;
      if (op < Op.field || step.context === "spec") continue;
      if (op === Op.field && mayAssign) written.push(...(fields.get(step.name) ?? []));
      if (op === Op.initialize) step.moveTo(step.subject);
      else if (op !== Op.function && op !== Op.mention) continue;
      const name = step.op === Op.type ? (this.types.parse(step.name).path.at(-1) ?? "") : lastSegment(step.name);
      written.push(
        ...(name === "Self" ? definitionsIn(this.types.selfIn(owner)).slice(0, 1) : (constructors.get(name) ?? [])),
      );
    }
    return written;
  }
}

/** The types with an invariant, by the names of their constructors and of their fields. */
type TypesByName = Record<"constructors" | "fields", ReadonlyMap<string, readonly Definition[]>>;

function mayBeMutable(written: string): boolean {
  return /\bmut\b/.test(written);
}

function definitionsIn(type: Type | undefined): Definition[] {
  if (!isConcrete(type)) return [];
  return [...(type.kind === "local" ? [type.definition] : []), ...type.args.flatMap(definitionsIn)];
}
