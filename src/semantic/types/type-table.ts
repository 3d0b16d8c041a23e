/** A value for each type, shared by the types that are equal. */
import { isConcrete, keyOf, type Type, type TypeKey } from "./type.js";

/** A type's name and some of its arguments. */
interface Prefix<Value> {
  value: Value | undefined;
  longer: Map<Prefix<Value>, Prefix<Value>> | undefined;
}

/** Types nested deeper than this are rare, and are told apart by identity. */
const MAX_DEPTH = 3;

export class TypeTable<Value> {
  private readonly roots = new Map<TypeKey | Type | undefined, Prefix<Value>>();

  constructor(private readonly create: () => Value) {}

  of(type: Type | undefined): Value {
    return (this.prefixOf(type, 0).value ??= this.create());
  }

  private prefixOf(type: Type | undefined, depth: number): Prefix<Value> {
    if (!isConcrete(type) || depth > MAX_DEPTH) return entryOf(this.roots, type);
    let prefix = entryOf(this.roots, keyOf(type));
    for (const arg of type.args) {
      prefix.longer ??= new Map();
      prefix = entryOf(prefix.longer, this.prefixOf(arg, depth + 1));
    }
    return prefix;
  }
}

function entryOf<Key, Value>(prefixes: Map<Key, Prefix<Value>>, key: Key): Prefix<Value> {
  let prefix = prefixes.get(key);
  if (!prefix) prefixes.set(key, (prefix = { value: undefined, longer: undefined }));
  return prefix;
}
