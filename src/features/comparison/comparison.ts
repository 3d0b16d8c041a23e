/** Two versions, with their files and items paired. */
import type { Resolution } from "../../semantic/names/resolution.js";
import type { Item } from "../../syntax/outline/model.js";
import { SourceFile } from "../../syntax/source-file.js";
import { members, pairItems, type FilePair } from "./pairing.js";
import { isMacro } from "./parts.js";
import { Version, moduleKey, type VersionFile } from "./version.js";

export interface Inputs {
  readonly before: readonly VersionFile[];
  readonly after: readonly VersionFile[];
  /** The rest of their crates, which is taken to be the same in both. */
  readonly context: readonly VersionFile[];
}

type Survivors = Pick<FilePair, "before" | "after" | "pairs">;

export class Comparison {
  readonly before: Version;
  readonly after: Version;
  readonly edited: FilePair[] = [];
  /** The files that are the same in both. Each is one object in the two versions. */
  readonly untouched: SourceFile[];
  /** The new version's files, without the context. */
  readonly compared: ReadonlySet<SourceFile>;
  private knownSurvivors: Survivors[] | undefined;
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

  /** The items that both versions have, by file. One in an untouched file is its own counterpart. */
  get survivors(): readonly Survivors[] {
    const all = (items: readonly Item[]): Item[] =>
      members(items).flatMap((item) => (isMacro(item) ? [item] : [item, ...all(item.children)]));
    return (this.knownSurvivors ??= [
      ...this.edited.filter(({ pairs }) => pairs.length > 0),
      ...this.untouched.map((file) => ({
        before: file,
        after: file,
        pairs: all(file.outline.roots).map((item) => ({ old: item, now: item })),
      })),
    ]);
  }

  isNew(item: Item | undefined): boolean {
    return item !== undefined && (this.outermostNew.has(item) || this.isNew(item.parent));
  }

  /** Whether a resolved type or trait is certainly one that the old version lacks. */
  isNewType({ status, definitions, rest }: Resolution): boolean {
    const areNew = definitions.length > 0 && definitions.every((each) => this.isNew(this.after.itemOf(each)));
    return status === "local" && rest.length === 0 && areNew;
  }

  /** Whether the file of a `mod name;` is among those compared. */
  comparesModule(file: SourceFile, item: Item): boolean {
    const { definitions, scopes } = this.after.resolver;
    const mounted = this.after.fileOf(file);
    const definition = definitions.in(mounted)[item.index];
    const [scope] = scopes.at(mounted, definition?.parent, file.rangeOf(item).start);
    const modules = (definition && scope?.module.children.get(definition)) ?? [];
    return (
      modules.length > 0 && modules.every((each) => each.file && this.compared.has(this.after.sourceOf(each.file)))
    );
  }
}
