/** Reads each spelling of a type or parameter list once in a file. Sharing them also leaves less to cross threads. */
import type { Item } from "../../syntax/outline/model.js";
import { readBindings } from "../../syntax/outline/navigate.js";
import type { Span, Tokens } from "../../syntax/tokens.js";
import type { Generic, Slot, TypeRef } from "./symbol.js";
import { readGenerics, slotName, typeRef } from "./types.js";

interface Parameters {
  readonly receiver: string | undefined;
  readonly slots: readonly Slot[];
}

const NO_PARAMETERS: Parameters = { receiver: undefined, slots: [] };

export class Signatures {
  private readonly types = new Map<string, TypeRef>();
  private readonly parameters = new Map<string, Parameters>();
  private readonly generics = new Map<string, readonly Generic[]>();

  constructor(private readonly tokens: Tokens) {}

  type(span: Span): TypeRef {
    const key = this.textOf(span);
    let type = this.types.get(key);
    if (!type) this.types.set(key, (type = typeRef(this.tokens, span)));
    return type;
  }

  /** The parameters or fields in the group that opens here, if one does. */
  slotsIn(opener: number): Parameters {
    if (opener < 0) return NO_PARAMETERS;
    const key = this.textOf(this.tokens.inside(opener));
    let parameters = this.parameters.get(key);
    if (!parameters) this.parameters.set(key, (parameters = this.readSlots(opener)));
    return parameters;
  }

  /** Each item gets parameters of its own, since they are told apart by identity. */
  genericsOf(item: Item): Generic[] {
    const key = `${this.textOf(item.generics)}\n${this.textOf(item.where)}`;
    let generics = this.generics.get(key);
    if (!generics) this.generics.set(key, (generics = readGenerics(this.tokens, item)));
    return generics.map(({ name, bounds }) => ({ name, bounds }));
  }

  private readSlots(opener: number): Parameters {
    const { tokens } = this;
    const bindings = readBindings(tokens, opener);
    const self = bindings[0]?.isSelf ? bindings.shift() : undefined;
    return {
      receiver: self && tokens.canonical({ first: self.pattern.first, last: self.last }),
      slots: bindings.map(({ pattern, type }, position) => ({
        name: slotName(tokens, pattern, position),
        type: this.type(type),
      })),
    };
  }

  private textOf(span: Span | undefined): string {
    const { tokens } = this;
    return span ? tokens.source.slice(tokens.start(span.first), tokens.end(span.last)) : "";
  }
}
