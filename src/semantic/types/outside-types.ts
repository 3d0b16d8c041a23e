/** Tells another crate's types from its traits, by how the sources use them. */
import { append } from "../../common/append.js";
import type { Definition } from "../names/definitions.js";
import type { Resolver } from "../names/resolver.js";
import type { TypeRef } from "../symbols/symbol.js";
import { typeNodes } from "./type-refs.js";

export class OutsideTypes {
  private readonly uses = new Map<string, { owner: Definition; type: TypeRef }[]>();
  private readonly answers = new Map<string, boolean>();

  constructor(private readonly resolver: Resolver) {
    const add = (owner: Definition, type: TypeRef): void => {
      append(this.uses, type.path.at(-1) ?? "", { owner, type });
    };
    for (const owner of resolver.definitions.all) {
      const { type, params, fields, inMacro } = owner.symbol;
      // Before 2021 a trait's bare name is a type too.
      if (inMacro || (owner.file.cargo?.edition ?? 0) < 2021) continue;
      if (type) add(owner, type);
      for (const slot of params ?? fields ?? []) add(owner, slot.type);
    }
  }

  /** Whether some signature, field or alias has this path as its type. */
  has(path: readonly string[]): boolean {
    const key = path.join("::");
    const isMeant = ({ owner, type }: { owner: Definition; type: TypeRef }): boolean => {
      const { status, externalPaths } = this.resolver.resolve(owner.file, owner.symbol.nameStart, type.path, "type");
      if (status !== "external" || externalPaths.some((each) => each.join("::") !== key)) return false;
      return typeNodes(type.text).every(({ kind }) => kind !== "bounds-type");
    };
    const answer = this.answers.get(key) ?? this.uses.get(path.at(-1) ?? "")?.some(isMeant) ?? false;
    this.answers.set(key, answer);
    return answer;
  }
}
