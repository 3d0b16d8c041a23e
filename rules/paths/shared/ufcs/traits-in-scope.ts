/** The traits that a scope may see. It errs towards too many, so a trait that is not listed is certainly not in scope. */
import {
  NOT_FOUND,
  STANDARD_CRATES,
  STANDARD_MACROS,
  isFound,
  isVisible,
  onlyDefinition,
  type Definition,
  type Import,
  type Module,
  type Resolution,
  type Resolver,
  type Scope,
} from "../../../../src/rule-api.js";
import { OutsideTypes } from "./outside-types.js";

export interface Visible {
  readonly traits: Set<Definition>;
  /** Those that are declared or imported right here, under every `cfg`. */
  readonly certain: Set<Definition>;
  /** Whether there may be more: from another crate than std, or from a macro. */
  hasUnknown: boolean;
}

/** What in a scope may be a trait. */
interface Offers {
  readonly traits: readonly Definition[];
  readonly imports: readonly Import[];
}

export function isStandard({ definitions, externalPaths, isOpen }: Resolution): boolean {
  const isKnown = !isOpen && definitions.length === 0 && externalPaths.length > 0;
  return isKnown && externalPaths.every(([crate = ""]) => STANDARD_CRATES.has(crate));
}

export class TraitsInScope {
  private readonly known = new Map<Scope, Visible>();
  private readonly offers = new Map<Scope, Offers>();
  private types: OutsideTypes | undefined = undefined;

  constructor(private readonly resolver: Resolver) {}

  /** For the scope and each around it. An inner name does not hide an outer trait's members. */
  around(innermost: Scope): Visible[] {
    const chain: Visible[] = [];
    for (let scope: Scope | undefined = innermost; scope; scope = scope.outer) {
      const visible = this.known.get(scope) ?? this.gather(scope);
      this.known.set(scope, visible);
      chain.push(visible);
    }
    return chain;
  }

  private gather(start: Scope): Visible {
    const visible: Visible = { traits: new Set(), certain: new Set(), hasUnknown: false };
    const scopes = new Set([start]);
    // A set's iterator also visits what is added on the way.
    for (const scope of scopes) {
      const isSeen = ({ symbol }: Definition): boolean => isVisible(symbol.visibility, scope.module, start.module);
      const isCertain = ({ symbol }: Definition): boolean => scope === start && !symbol.cfg && !symbol.inMacro;
      const { traits, imports } = this.offersOf(scope);
      for (const item of traits) {
        if (!isSeen(item)) continue;
        visible.traits.add(item);
        if (isCertain(item)) visible.certain.add(item);
      }
      for (const entry of imports) {
        if (isSeen(entry.item)) this.addImport(visible, entry, isCertain(entry.item));
      }
      for (const glob of scope.globs) {
        if (isSeen(glob.item))
          for (const module of this.open(visible, glob)) scopes.add(this.resolver.scopes.of(module));
      }
      visible.hasUnknown ||= !scope.module.file?.complete || scope.macroCalls.some((call) => this.mayImport(call));
    }
    return visible;
  }

  private offersOf(scope: Scope): Offers {
    const known = this.offers.get(scope);
    if (known) return known;
    const traits: Definition[] = [];
    const imports = [...scope.unnamed];
    for (const items of scope.declared.values())
      for (const item of items) if (item.symbol.kind === "trait") traits.push(item);
    for (const entries of scope.imported.values()) for (const entry of entries) imports.push(entry);
    const offers = { traits, imports };
    this.offers.set(scope, offers);
    return offers;
  }

  private addImport(visible: Visible, entry: Import, isCertain: boolean): void {
    if (entry.item.symbol.kind === "extern-crate") return;
    const target = this.resolver.lookup.members.import(entry, "type");
    for (const definition of target.definitions) visible.traits.add(definition);
    const only = onlyDefinition(target);
    if (only && isCertain) visible.certain.add(only);
    if (target.status === "local" || isStandard(target)) return;
    const isType = (path: readonly string[]): boolean => (this.types ??= new OutsideTypes(this.resolver)).has(path);
    if (target.status === "external" && target.externalPaths.every(isType)) return;
    const isOtherwiseKnown = (["value", "macro"] as const).some(
      (namespace) => target === NOT_FOUND && isFound(this.resolver.lookup.members.import(entry, namespace)),
    );
    const names = [entry.leaf.path, ...target.externalPaths].map((path) => path.at(-1) ?? "");
    visible.hasUnknown ||= !isOtherwiseKnown && names.some((name) => /^_*\p{Lu}/u.test(name));
  }

  private open(visible: Visible, glob: Import): readonly Module[] {
    const target = this.resolver.lookup.members.globTarget(glob);
    visible.hasUnknown ||= target.status !== "local" && !isStandard(target);
    return target.modules;
  }

  private mayImport(call: Definition): boolean {
    const { macros } = this.resolver;
    const { name } = call.symbol;
    const isKnown = macros.named(name).length > 0 || (STANDARD_MACROS.has(name) && name !== "include");
    return !isKnown || macros.mayDeclare(call, "use") || macros.mentions(call, "trait");
  }
}
