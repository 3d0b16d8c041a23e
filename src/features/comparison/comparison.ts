/** Two versions, with their files and items paired. */
import type { Item } from "../../syntax/outline/model.js";
import { SourceFile } from "../../syntax/source-file.js";
import { pairItems, type FilePair } from "./pairing.js";
import { Version, moduleKey, type VersionFile } from "./version.js";

export interface Inputs {
  readonly before: readonly VersionFile[];
  readonly after: readonly VersionFile[];
  /** The rest of their crates, which is taken to be the same in both. */
  readonly context: readonly VersionFile[];
}

export class Comparison {
  readonly before: Version;
  readonly after: Version;
  readonly edited: FilePair[] = [];
  /** The files that are the same in both. Each is one object in the two versions. */
  readonly untouched: SourceFile[];
  private readonly compared: Set<SourceFile>;
  private readonly outermostNew = new Set<Item>();

  constructor({ before, after, context }: Inputs) {
    this.untouched = context.map(({ source }) => source);
    this.compared = new Set(after.map(({ source }) => source));
    const newPaths = new Set(after.map(({ path }) => path));
    const byPath = new Map(before.map((file) => [file.path, file]));
    const moved = new Map(before.filter(({ path }) => !newPaths.has(path)).map((file) => [moduleKey(file.path), file]));
    for (const { path, source } of after) {
      const old = byPath.get(path) ?? moved.get(moduleKey(path));
      if (old && old.path !== path) moved.delete(moduleKey(path));
      if (old?.source === source) this.untouched.push(source);
      else this.edited.push(pairItems(old?.source ?? new SourceFile(path, ""), source));
    }
    for (const { path, source } of moved.values()) this.edited.push(pairItems(source, new SourceFile(path, "")));
    for (const { added } of this.edited) for (const item of added) this.outermostNew.add(item);
    this.before = new Version([...before, ...context]);
    this.after = new Version([...after, ...context]);
  }

  isNew(item: Item | undefined): boolean {
    return item !== undefined && (this.outermostNew.has(item) || this.isNew(item.parent));
  }

  /** Whether the path certainly names a type or trait that the old version lacks. An alias is no new type. */
  namesNewType(file: SourceFile, token: number, path: readonly string[]): boolean {
    if (path.length === 0) return false;
    const { status, definitions, rest } = this.after.resolver.followAliases(
      this.after.resolve(file, token, path, "type"),
    );
    const areNew = definitions.length > 0 && definitions.every((each) => this.isNew(this.after.itemOf(each)));
    return status === "local" && rest.length === 0 && areNew;
  }

  /** Whether the file of a `mod name;` is among those compared. */
  comparesModule(file: SourceFile, item: Item): boolean {
    const { definitions, scopes } = this.after.resolver;
    const mounted = this.after.fileOf(file);
    const definition = definitions.in(mounted)[item.index];
    const [scope] = scopes.at(mounted, definition?.parent, file.tokens.start(item.first));
    const modules = (definition && scope?.module.children.get(definition)) ?? [];
    return (
      modules.length > 0 && modules.every((each) => each.file && this.compared.has(this.after.sourceOf(each.file)))
    );
  }
}
