/** All that can be called in one family of crates, by name. */
import { append } from "../../common/append.js";
import type { Definition } from "../names/definitions.js";
import type { Impls } from "../names/impls.js";
import type { Resolver } from "../names/resolver.js";
import type { DeclaredTypes } from "../types/declared-types.js";
import type { Family } from "./families.js";
import { ANY_COUNT } from "./steps.js";
import { writtenType } from "../types/written.js";
import { isConcrete, keyOf, type Type, type TypeKey } from "../types/type.js";
import type { Usage } from "./usage.js";

export interface Member {
  readonly definition: Definition;
  /** `declared` is in a trait, and `assumed` is a specification for a function that is defined elsewhere. */
  readonly role: "free" | "inherent" | "implemented" | "declared" | "assumed";
  /** The type that it is for; none for a free function, or where that is not evident. */
  readonly self: Type | undefined;
  /** For an assumed specification of a free function, the paths that it may be for. */
  readonly specifies?: Specified;
}

interface Specified {
  readonly definitions: readonly Definition[];
  readonly paths: readonly (readonly string[])[];
}

export interface Namesakes {
  readonly all: Member[];
  readonly byType: Map<TypeKey, Member[]>;
  /** In blanket impls, and in impls whose type is not evident. */
  readonly loose: Member[];
  readonly declared: Member[];
}

const CALLABLE = new Set(["fn", "const", "static", "transition", "broadcast-group"]);
const NOBODY: Namesakes = { all: [], byType: new Map(), loose: [], declared: [] };

/** The impl or trait that it belongs to, through any macro calls between. */
export function containerOf({ parent }: Definition): Definition | undefined {
  let container = parent;
  while (container?.symbol.kind === "macro-call") container = container.parent;
  return container?.symbol.kind === "impl" || container?.symbol.kind === "trait" ? container : undefined;
}

export function isSpecification({ symbol }: Definition): boolean {
  return symbol.target !== undefined && (symbol.kind === "assume-specification" || symbol.kind === "fn");
}

export function accepts({ definition, role, specifies }: Member, { count, isMethod }: Usage): boolean {
  const { kind, receiver, params = [], inMacro } = definition.symbol;
  if (kind === "transition") return true;
  if (inMacro && params.some(({ name, type }) => name.includes("$") || type.text.includes("$"))) return true;
  if (isMethod && (role === "assumed" ? specifies !== undefined : receiver === undefined)) return false;
  return count === ANY_COUNT || kind !== "fn" || params.length + Number(receiver !== undefined) === count;
}

/** Ghost code cannot call exec functions, and a spec cannot call proofs. */
export function isCallableIn({ symbol }: Definition, { context, count }: Usage): boolean {
  if (context === "exec" || count === ANY_COUNT || symbol.mode === "spec") return true;
  if (symbol.kind === "const" || symbol.kind === "static" || symbol.specStandIn !== undefined) return true;
  if (symbol.mode === "proof") return context === "proof";
  return symbol.attributes?.includes("verifier::allow_in_spec") ?? false;
}

export class Members {
  private readonly definitions = new Map<string, Definition[]>();
  private readonly namesakes = new Map<string, Namesakes>();
  private readonly specifiedNames = new Set<string>();
  private readonly macroCalls: Definition[] = [];
  private callsByWord: Map<string, Definition[]> | undefined = undefined;
  private readonly macros = new Map<string, Definition[]>();
  private readonly byOutsideTrait = new Map<string, Definition[]>();
  /** By a call of a macro, the functions that the macro names from its arguments. */
  private readonly templates = new Map<Definition, Definition[][]>();
  private readonly templateCalls: readonly Definition[];

  constructor(
    family: Family,
    private readonly resolver: Resolver,
    private readonly impls: Impls,
    private readonly types: DeclaredTypes,
  ) {
    const templates = new Map<Definition, Definition[]>();
    const calls = this.macroCalls;
    for (const file of family.files) {
      for (const definition of resolver.definitions.in(file)) {
        const { kind, name } = definition.symbol;
        if (kind === "macro-call") calls.push(definition);
        if (kind === "macro-rules") append(this.macros, name, definition);
        if (isSpecification(definition)) this.addSpecification(definition);
        else if (CALLABLE.has(kind)) this.add(definition, name, templates);
      }
    }
    for (const [{ symbol }, functions] of templates) {
      for (const call of resolver.macros.mentioning(calls, symbol.name)) append(this.templates, call, functions);
    }
    this.templateCalls = [...this.templates.keys()];
  }

  private addSpecification(definition: Definition): void {
    const name = this.types.parse(definition.symbol.target?.text ?? "").path.at(-1) ?? "";
    append(this.definitions, name, definition);
    this.specifiedNames.add(name);
  }

  private add(definition: Definition, name: string, templates: Map<Definition, Definition[]>): void {
    append(this.definitions, name, definition);
    if (!definition.symbol.inMacro) return;
    for (let around = definition.parent; around; around = around.parent) {
      const { kind, name: macro } = around.symbol;
      if (kind === "macro-rules" && name.includes("$")) append(templates, around, definition);
      if (kind === "macro-call" && macro.startsWith("exec_spec_")) append(this.definitions, `exec_${name}`, definition);
    }
  }

  macrosNamed(name: string): readonly Definition[] {
    return this.macros.get(name) ?? [];
  }

  /** The functions of this name in the impls of an outside trait, and the contracts that are assumed for it. */
  ofOutsideTrait(trait: string, name: string): readonly Definition[] {
    const key = `${trait}::${name}`;
    let found = this.byOutsideTrait.get(key);
    if (!found) {
      const isOfTrait = (definition: Definition): boolean => {
        const written = (containerOf(definition) ?? definition).symbol.target;
        const type = written && this.types.parse(written.text);
        return (type?.qualifier?.trait ?? type)?.path.at(-1) === trait;
      };
      this.byOutsideTrait.set(key, (found = (this.definitions.get(name) ?? []).filter(isOfTrait)));
    }
    return found;
  }

  /** The assumed specifications for free functions of this name. */
  specifying(name: string): { definition: Definition; specifies: Specified }[] {
    if (!this.specifiedNames.has(name)) return [];
    return this.named(name).all.flatMap(({ definition, specifies }) => (specifies ? { definition, specifies } : []));
  }

  /** The item-level macro calls that may make a function of this name out of their arguments. */
  macroCallsNaming(name: string): readonly Definition[] {
    if (!this.callsByWord) {
      this.callsByWord = new Map();
      for (const call of this.macroCalls)
        for (const word of call.symbol.mentions ?? []) append(this.callsByWord, word, call);
    }
    return this.callsByWord.get(name) ?? [];
  }

  named(name: string): Namesakes {
    let namesakes = this.namesakes.get(name);
    if (!namesakes) this.namesakes.set(name, (namesakes = this.gather(name)));
    return namesakes;
  }

  private gather(name: string): Namesakes {
    const calls = this.resolver.macros.declaring(this.templateCalls, name);
    const generated = [...new Set(calls.flatMap((call) => this.templates.get(call) ?? []))].flat();
    const all = [...(this.definitions.get(name) ?? []), ...generated].map((definition) => this.describe(definition));
    if (all.length === 0) return NOBODY;
    const namesakes: Namesakes = { all, byType: new Map(), loose: [], declared: [] };
    for (const member of all) {
      const { role, self, specifies } = member;
      if (role === "declared") namesakes.declared.push(member);
      else if (isConcrete(self)) append(namesakes.byType, keyOf(self), member);
      else if (role !== "free" && !specifies) namesakes.loose.push(member);
    }
    return namesakes;
  }

  private describe(definition: Definition): Member {
    if (isSpecification(definition)) return this.describeSpecification(definition);
    const { parent } = definition;
    if (parent?.symbol.kind === "state-machine")
      return { definition, role: "inherent", self: { kind: "local", definition: parent, args: [] } };
    const container = containerOf(definition);
    if (!container) return { definition, role: definition.symbol.receiver ? "implemented" : "free", self: undefined };
    if (container.symbol.kind === "trait") return { definition, role: "declared", self: undefined };
    const role = this.impls.of(container)?.trait ? "implemented" : "inherent";
    return { definition, role, self: this.types.selfIn(container) };
  }

  private describeSpecification(definition: Definition): Member {
    const { file, symbol } = definition;
    const { path, args, qualifier } = this.types.parse(symbol.target?.text ?? "");
    const owner = qualifier?.type ?? writtenType(path.slice(0, -1), args);
    if (qualifier ?? /^(?:\p{Lu}|(?:[iuf]\d+|[iu]size|str|char|bool)$)/u.test(owner.path.at(-1) ?? "")) {
      return { definition, role: "assumed", self: this.types.written(definition, symbol.nameStart, owner) };
    }
    const { definitions, externalPaths } = this.resolver.resolve(file, symbol.nameStart, path, "value");
    const specifies = { definitions, paths: externalPaths.length > 0 ? externalPaths : [path] };
    return { definition, role: "assumed", self: undefined, specifies };
  }
}
