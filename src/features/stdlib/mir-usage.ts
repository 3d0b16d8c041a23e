/** What of the standard library one file of MIR uses. */
import { isBuiltInType, pathsIn, type MirPath, type Qualifier } from "./mir-line.js";
import { canonicalName, isFunctionName, isTypeName, stdPath, wellKnownPaths } from "./names.js";

export const CATEGORIES = ["modules", "types", "traits", "methods"] as const;
export type Category = (typeof CATEGORIES)[number];

export interface Usage extends Readonly<Record<Category, ReadonlySet<string>>> {
  /** For each trait method, the types that it is called on. */
  readonly receivers: ReadonlyMap<string, ReadonlySet<string>>;
}

/** Stands for a type parameter, or a type from outside the standard library. */
export const OTHER_TYPE = "_";

/** rustc puts these into the checks and dereferences that it generates. */
const GENERATED = new Set(["SizedTypeProperties", "Unique", "MaybeDangling"]);
const MEMORY_DUMP = "│";

export class UsageReader {
  readonly usage = {
    modules: new Set<string>(),
    types: new Set<string>(),
    traits: new Set<string>(),
    methods: new Set<string>(),
    receivers: new Map<string, Set<string>>(),
  };
  /** Even where rustc shortens paths, it declares locals with full ones, and those tell what a short name means. */
  private readonly shortNames: Map<string, readonly string[]> | undefined;

  constructor(hasFullPaths: boolean) {
    this.shortNames = hasFullPaths ? undefined : wellKnownPaths();
  }

  read(line: string): void {
    if (!line.includes("::") || (line.includes(MEMORY_DUMP) && !line.trimEnd().endsWith(";"))) return;
    const paths = pathsIn(line);
    if (this.shortNames && line.trimStart().startsWith("let ")) this.learn(paths, this.shortNames);
    for (const path of paths) {
      if (path.qualifier) this.addQualified(path, path.qualifier);
      else this.addPlain(path);
    }
  }

  private learn(paths: readonly MirPath[], shortNames: Map<string, readonly string[]>): void {
    for (const { segments } of paths) {
      const name = segments.at(-1) ?? "";
      const full = stdPath(segments);
      if (full && isTypeName(name)) shortNames.set(name, full);
      else if (segments.length === 1) shortNames.delete(name);
    }
  }

  private resolve(segments: readonly string[] = []): string[] | undefined {
    const known = this.shortNames?.get(segments[0] ?? "");
    const path = known ? [...known, ...segments.slice(1)] : stdPath(segments);
    return path?.some((segment) => GENERATED.has(segment)) ? undefined : path;
  }

  private addPlain({ segments, isTrait }: MirPath): void {
    const path = this.resolve(segments);
    if (!path || path.length < 3) return;
    this.usage.modules.add(path.slice(0, 2).join("::"));
    const typeIndex = path.findIndex(isTypeName);
    if (typeIndex < 0) {
      if (path.every(isFunctionName)) this.usage.methods.add(canonicalName(path));
      return;
    }
    const owner = canonicalName(path.slice(0, typeIndex + 1));
    this.usage[isTrait ? "traits" : "types"].add(owner);
    const member = path[typeIndex + 1] ?? "";
    if (isFunctionName(member)) this.usage.methods.add(`${owner}::${member}`);
  }

  private addQualified({ segments }: MirPath, { self, trait, members: [member = ""] }: Qualifier): void {
    const type = this.typeName(self);
    const module = stdPath(segments);
    if (module) this.usage.modules.add(module.slice(0, 2).join("::"));
    if (!isFunctionName(member)) return;
    if (trait) {
      const traitPath = this.resolve(trait);
      if (!traitPath) return;
      const method = `${canonicalName(traitPath)}::${member}`;
      this.usage.methods.add(method);
      const receivers = this.usage.receivers.get(method) ?? new Set();
      this.usage.receivers.set(method, receivers.add(type ?? OTHER_TYPE));
    } else if (type !== undefined) {
      // Only the standard library can give its types inherent methods, however the module is spelled.
      this.usage.methods.add(`${type}::${member}`);
      if (isBuiltInType(type)) this.usage.types.add(type);
    }
  }

  private typeName(segments: readonly string[] = []): string | undefined {
    const [first = ""] = segments;
    if (segments.length === 1 && isBuiltInType(first)) return first;
    const path = this.resolve(segments);
    return path && canonicalName(path);
  }
}
