/** Reads each spelling of a type or parameter list once, so that all the files of a thread share what it says. */
import type { NameTable } from "../../syntax/name-table.js";
import type { Item } from "../../syntax/outline/model.js";
import { readBindings } from "../../syntax/outline/navigate.js";
import type { Span, Tokens } from "../../syntax/tokens.js";
import type { Generic, Slot, TypeRef } from "./symbol.js";
import { readGenerics, slotName, typeRef } from "./types.js";

interface Parameters {
  readonly receiver: string | undefined;
  readonly slots: readonly Slot[];
}

/** By canonical text. */
interface Known {
  readonly types: Map<string, TypeRef>;
  readonly parameters: Map<string, Parameters>;
  readonly generics: Map<string, readonly Generic[]>;
}

const NO_PARAMETERS: Parameters = { receiver: undefined, slots: [] };
/** What is known is dropped along with the names that it is made of. */
const knownByNames = new WeakMap<NameTable, Known>();

export class Signatures {
  private readonly known: Known;

  constructor(private readonly tokens: Tokens) {
    this.known = knownByNames.get(tokens.names) ?? { types: new Map(), parameters: new Map(), generics: new Map() };
    knownByNames.set(tokens.names, this.known);
  }

  type(span: Span): TypeRef {
    const { types } = this.known;
    const text = this.tokens.sharedText(span);
    let type = types.get(text);
    if (!type) types.set(text, (type = typeRef(this.tokens, span)));
    return type;
  }

  /** The parameters or fields in the group that opens here, if one does. */
  slotsIn(opener: number): Parameters {
    if (opener < 0) return NO_PARAMETERS;
    const key = this.tokens.sharedText(this.tokens.inside(opener));
    let parameters = this.known.parameters.get(key);
    if (!parameters) this.known.parameters.set(key, (parameters = this.readSlots(opener)));
    return parameters;
  }

  /** Each item gets parameters of its own, since they are told apart by identity. */
  genericsOf(item: Item): Generic[] {
    const { tokens, known } = this;
    const written = item.generics ? tokens.sharedText(item.generics) : "";
    const key = item.where ? `${written}\n${tokens.sharedText(item.where)}` : written;
    let generics = known.generics.get(key);
    if (!generics) known.generics.set(key, (generics = readGenerics(tokens, item)));
    return generics.map(({ name, bounds }) => ({ name, bounds }));
  }

  private readSlots(opener: number): Parameters {
    const { tokens } = this;
    const bindings = readBindings(tokens, opener);
    const self = bindings[0]?.isSelf ? bindings.shift() : undefined;
    return {
      receiver: self && tokens.sharedText({ first: self.pattern.first, last: self.last }),
      slots: bindings.map(({ pattern, type }, position) => ({
        name: slotName(tokens, pattern, position),
        type: this.type(type),
      })),
    };
  }
}
