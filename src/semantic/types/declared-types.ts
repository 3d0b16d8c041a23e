/** Turns written types into known ones, and fills in their parameters. */
import { append } from "../../common/append.js";
import { ByDefinition } from "../names/by-definition.js";
import type { Definition, Definitions } from "../names/definitions.js";
import type { Impls } from "../names/impls.js";
import { NOT_FOUND, type Resolution } from "../names/resolution.js";
import { genericNamed, type Generic, type Slot, type TypeRef } from "../symbols/symbol.js";
import { BUILT_IN_TYPES, POINTERS, isFamiliar } from "../std/library.js";
import { Memo } from "../../common/memo.js";
import { placeOfTypes, type Paths, type Place } from "../calls/paths.js";
import { parseType, type WrittenType } from "./written.js";
import { bindingOf, onlySelf, type CallTypes } from "./binding.js";
import { isConcrete, type Arguments, type ConcreteType, type LocalType, type Type } from "./type.js";

/** Bounds aliases, associated types and `Deref`s that lead back to themselves. */
export const MAX_TYPE_STEPS = 16;

export interface Field {
  readonly type: Type | undefined;
  /** The types that lack the field, and whose `Deref` leads on to it. */
  readonly through: readonly LocalType[];
}

const NO_ARGUMENTS: Arguments = [];

export class DeclaredTypes {
  private readonly parsed = new Map<string, WrittenType>();
  private readonly declared = new Memo<Place, string, Type | undefined>();
  private readonly fields = new Memo<string, Type, Field>();
  private readonly members = new Map<Definition, Map<string, Definition[]>>();
  private readonly selves: ByDefinition<Type>;
  private readonly results: ByDefinition<Type>;
  private readonly generics = new Map<Generic, Type>();
  private depth = 0;

  constructor(
    private readonly paths: Paths,
    private readonly impls: Impls,
    definitions: Definitions,
  ) {
    this.selves = new ByDefinition(definitions);
    this.results = new ByDefinition(definitions);
  }

  parse(text: string): WrittenType {
    let written = this.parsed.get(text);
    if (!written) this.parsed.set(text, (written = parseType(text)));
    return written;
  }

  /** A type in the owner's signature, in terms of the owner's own type parameters. */
  of(owner: Definition, type: TypeRef | undefined): Type | undefined {
    return type && this.named(owner, owner.symbol.nameStart, type.text);
  }

  /** A type that is written at an offset in the owner. Equal texts in one impl or function give the same object. */
  named(owner: Definition, offset: number, text: string): Type | undefined {
    const place = placeOfTypes(owner);
    const row = place && this.declared.row(place);
    const known = row?.get(text);
    if (known ?? row?.has(text)) return known;
    if (this.depth > MAX_TYPE_STEPS) return undefined;
    row?.set(text, undefined);
    this.depth++;
    const type = this.written(owner, offset, this.parse(text));
    this.depth--;
    row?.set(text, type);
    return type;
  }

  /** The type of a function's result, or of a constant, as declared. */
  resultOf(owner: Definition): Type | undefined {
    const known = this.results.get(owner);
    if (known) return known;
    const type = this.of(owner, owner.symbol.type);
    return type && this.results.set(owner, type);
  }

  /** What `Self` is in the owner. */
  selfIn(owner: Definition): Type | undefined {
    for (let around: Definition | undefined = owner; around; around = around.parent) {
      const { kind } = around.symbol;
      if (kind === "impl") return this.resultOf(around);
      if (kind === "trait" || kind === "struct" || kind === "enum")
        return this.selves.get(around) ?? this.selves.set(around, this.selfOf(around));
    }
    return undefined;
  }

  private selfOf(definition: Definition): Type {
    const { kind, generics = [] } = definition.symbol;
    if (kind === "trait") return { kind: "implementor", trait: definition, form: "self" };
    return {
      kind: "local",
      definition,
      args: generics.map((parameter) => this.genericOf({ parameter, owner: definition })),
    };
  }

  private parameterNamed(inner: Definition, name: string): Type | undefined {
    for (let owner: Definition | undefined = inner; owner && owner.symbol.kind !== "mod"; owner = owner.parent) {
      const parameter = genericNamed(owner.symbol.generics, name);
      if (parameter) return this.genericOf({ parameter, owner });
    }
    return undefined;
  }

  genericOf({ parameter, owner }: { parameter: Generic; owner: Definition }): Type {
    let type = this.generics.get(parameter);
    if (!type) this.generics.set(parameter, (type = { kind: "generic", parameter, owner }));
    return type;
  }

  written(owner: Definition, offset: number, { path, args, qualifier, keyword }: WrittenType): Type | undefined {
    const first = path[0];
    if (first === undefined || first === "_") return undefined;
    if (qualifier) return this.associated(this.written(owner, offset, qualifier.type), path);
    if (first === "Self")
      return this.ownAssociatedType(owner, path) ?? this.associated(this.selfIn(owner), path.slice(1));
    const parameter = path.length === 1 && !keyword ? this.parameterNamed(owner, first) : undefined;
    if (parameter) return parameter;
    const known = args.length === 0 ? NO_ARGUMENTS : args.map((arg) => this.written(owner, offset, arg));
    const isSymbolic = first === "()" || first === "[]";
    const resolution = isSymbolic
      ? NOT_FOUND
      : this.paths.resolve(owner, offset, path.length === 1 ? first : path.join("::"), "type");
    if (keyword) return { kind: "implementor", trait: resolution.definitions[0], form: keyword };
    if (resolution.generic) return this.associated(this.genericOf(resolution.generic), resolution.rest);
    return this.resolved(resolution, path.at(-1) ?? "", known);
  }

  /** The `Self::Output` of the enclosing impl, where the type's other impls may each have another. */
  private ownAssociatedType({ parent }: Definition, path: readonly string[]): Type | undefined {
    const members = path.length === 2 && parent?.symbol.kind === "impl" ? parent.children : [];
    const own = members.find(({ symbol }) => symbol.kind === "type" && symbol.name === path[1]);
    return own && this.resultOf(own);
  }

  /** The type that a path names, or whose variant it names. */
  resolved(
    { definitions, externalPaths, isOpen, status }: Resolution,
    name: string,
    args: Arguments,
  ): Type | undefined {
    const definition = definitions[0];
    if (!definition) {
      const isOutside = isOpen ? isFamiliar(name) : externalPaths.length > 0 || isFamiliar(name);
      const last = status === "external" ? (externalPaths[0]?.at(-1) ?? name) : name;
      return isOutside || BUILT_IN_TYPES.has(name) ? { kind: "outside", name: last, args } : undefined;
    }
    if (definitions.length > 1 || isOpen || externalPaths.length > 0) return undefined;
    const { kind, type, generics = [] } = definition.symbol;
    if (kind === "trait") return { kind: "implementor", trait: definition, form: "dyn" };
    if (kind !== "type") return kind === "mod" ? undefined : { kind: "local", definition, args };
    return this.substitute(this.of(definition, type), (leaf) =>
      leaf.kind === "generic" ? args[generics.indexOf(leaf.parameter)] : undefined,
    );
  }

  private associated(base: Type | undefined, names: readonly string[]): Type | undefined {
    const name = names[0];
    if (name === undefined || !base) return base;
    if (names.length > 1) return undefined;
    if (!isConcrete(base)) return { kind: "associated", base, name };
    if (base.kind === "outside") return undefined;
    return base.definition.symbol.variants?.includes(name) ? base : this.memberType(base, name);
  }

  /** An associated type, such as the `Target` of `Deref`, if one impl gives it. */
  memberType(type: ConcreteType, name: string): Type | undefined {
    const found = type.kind === "local" ? this.membersNamed(type.definition, name) : [];
    return found.length === 1 && found[0] ? this.seenFrom(found[0], type) : undefined;
  }

  membersNamed(type: Definition, name: string): readonly Definition[] {
    let byName = this.members.get(type);
    if (!byName) {
      this.members.set(type, (byName = new Map<string, Definition[]>()));
      for (const { members } of this.impls.forType(type))
        for (const member of members) append(byName, member.symbol.name, member);
    }
    return byName.get(name) ?? [];
  }

  /** The type of a function's result, or of a constant, where it is used with this `Self`. */
  seenFrom(member: Definition, self: Type | undefined): Type | undefined {
    return this.resultOfCall(member, onlySelf(self));
  }

  /** The same for a call with further evident types. A tuple struct gives itself. */
  resultOfCall(callee: Definition, given: CallTypes): Type | undefined {
    if (this.depth > MAX_TYPE_STEPS) return undefined;
    const declared = callee.symbol.kind === "struct" ? this.selfIn(callee) : this.resultOf(callee);
    if (!declared || (isConcrete(declared) && declared.args.length === 0)) return declared;
    this.depth++;
    const bind = bindingOf(this, callee, given);
    const seen = this.substitute(declared, (leaf) =>
      leaf.kind === "implementor" && leaf.form !== "self" ? leaf : bind(leaf),
    );
    this.depth--;
    return seen;
  }

  /** A field by name or position, through pointers and `Deref`. In an enum, `name` may be `Variant.field`. */
  field(whole: Type | undefined, name: string): Field {
    return whole ? this.fields.of(name, whole, () => this.findField(whole, name)) : { type: undefined, through: [] };
  }

  private findField(whole: Type, name: string): Field {
    const through: LocalType[] = [];
    let type: Type | undefined = whole;
    for (let steps = 0; steps < MAX_TYPE_STEPS && isConcrete(type); steps++) {
      if (type.kind === "outside") {
        if (!POINTERS.has(type.name)) return { type: this.outsideField(type, name), through };
        type = type.args[0];
        continue;
      }
      const { fields, variantFields = [] } = type.definition.symbol;
      const slots = (fields ?? variantFields).filter((slot) => isNamed(slot, name));
      if (slots.length > 0) {
        const isOneType = slots.every(({ type }) => type.text === slots[0]?.type.text);
        return { type: isOneType ? this.slot(type, slots[0]) : undefined, through };
      }
      through.push(type);
      type = this.memberType(type, "Target");
    }
    return { type: undefined, through };
  }

  private outsideField({ name: type, args }: Type & { kind: "outside" }, name: string): Type | undefined {
    if (type === "()") return args[Number(name)];
    if (type === "Option") return args[0];
    return type === "Result" && name !== "0" ? args[name.startsWith("Ok") ? 0 : 1] : undefined;
  }

  slot({ definition, args }: LocalType, slot: Slot | undefined): Type | undefined {
    const { generics = [] } = definition.symbol;
    return this.substitute(this.of(definition, slot?.type), (leaf) =>
      leaf.kind === "generic" ? args[generics.indexOf(leaf.parameter)] : leaf,
    );
  }

  private substitute(type: Type | undefined, replace: (leaf: Type) => Type | undefined, depth = 0): Type | undefined {
    if (!type || depth > MAX_SUBSTITUTION_DEPTH) return undefined;
    if (type.kind === "associated") return this.associated(this.substitute(type.base, replace, depth + 1), [type.name]);
    if (!isConcrete(type)) return replace(type);
    if (type.args.length === 0) return type;
    const args = type.args.map((arg) => this.substitute(arg, replace, depth + 1));
    if (args.every((arg, position) => arg === type.args[position])) return type;
    return type.kind === "local"
      ? { kind: "local", definition: type.definition, args }
      : { kind: "outside", name: type.name, args };
  }
}

/** Aliases can double a type's size with each level. */
const MAX_SUBSTITUTION_DEPTH = 6;

/** Verus spells a variant's field `x->field` or `x->Variant_field`. */
function isNamed({ name }: Slot, wanted: string): boolean {
  if (name === wanted) return true;
  const dot = name.indexOf(".");
  return dot >= 0 && (name.slice(dot + 1) === wanted || name.replace(".", "_") === wanted);
}
