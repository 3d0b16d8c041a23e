/** The types, parameters and generics of declarations as plain data. All files of a thread share equal types. */
import { trimmed } from "../../common/trimmed.js";
import type { NameTable } from "../../syntax/name-table.js";
import type { Tokens } from "../../syntax/tokens.js";
import type { Fields, Parameter } from "../../syntax/tree/items.js";
import { isSelfParameter, type Node } from "../../syntax/tree/nodes.js";
import type { Pattern } from "../../syntax/tree/patterns.js";
import { typePathOf } from "../../syntax/tree/text.js";
import type { Bound, Generics, WhereClause } from "../../syntax/tree/types.js";
import type { Generic, Slot, TypeRef } from "./symbol.js";

const NO_TYPE: TypeRef = { path: [], text: "" };
/** By canonical text. The types are dropped along with the names that they are made of. */
const typesByNames = new WeakMap<NameTable, Map<string, TypeRef>>();

export class Signatures {
  private readonly types: Map<string, TypeRef>;

  constructor(private readonly tokens: Tokens) {
    this.types = typesByNames.get(tokens.names) ?? new Map<string, TypeRef>();
    typesByNames.set(tokens.names, this.types);
  }

  type(node: Node): TypeRef {
    const text = this.tokens.sharedText(node);
    let type = this.types.get(text);
    if (!type) this.types.set(text, (type = { path: trimmed(typePathOf(node)), text }));
    return type;
  }

  /** Without lifetimes. */
  bounds(bounds: readonly Bound[]): TypeRef[] {
    return bounds.filter(({ kind }) => kind === "trait-bound").map((bound) => this.type(bound));
  }

  /** The type and const parameters. Each item gets objects of its own, since they are told apart by identity. */
  generics({ parameters }: Generics, where: WhereClause | undefined): Generic[] {
    const byName = new Map<string, TypeRef[]>();
    for (const parameter of parameters) {
      if (parameter.kind === "generic-parameter" && parameter.name.kind === "name")
        byName.set(parameter.name.text, this.bounds(parameter.bounds));
    }
    for (const { subject, bounds } of where?.predicates ?? []) {
      if (subject.first === subject.last) byName.get(this.tokens.name(subject.first))?.push(...this.bounds(bounds));
    }
    return [...byName].map(([name, bounds]) => ({ name, bounds }));
  }

  /** Such as `&mut self`, without attributes and modes. */
  receiver([first]: readonly Parameter[]): string | undefined {
    const pattern = first && isSelfParameter(first) ? first.pattern : undefined;
    return pattern && this.tokens.sharedText({ first: pattern.first, last: first?.last ?? pattern.last });
  }

  /** Without `self`. */
  parameters(parameters: readonly Parameter[]): Slot[] {
    return parameters
      .filter((parameter) => !isSelfParameter(parameter))
      .map(({ pattern, type }, position) => ({
        name: pattern ? this.nameOf(pattern) : String(position),
        type: type ? this.type(type) : NO_TYPE,
      }));
  }

  fields(list: Fields | undefined, prefix = ""): Slot[] {
    return (list?.fields ?? []).map(({ name, type }, position) => ({
      name: prefix + (name?.text ?? String(position)),
      type: this.type(type),
    }));
  }

  private nameOf(pattern: Pattern): string {
    const isPlain = pattern.kind === "binding-pattern" && !pattern.isReference && !pattern.pattern;
    return isPlain ? pattern.name.text : this.tokens.sharedText(pattern);
  }
}
