/** Gives each file one path, however a `mod`, a manifest or a baseline spells it. */
import type { FileSystem } from "../files/file-system.js";
import { leadsOut } from "../paths.js";

export class FileNames {
  private readonly listed = new Set<string>();
  private readonly answers = new Map<string, string>();
  private readonly byRealPath = new Map<string, string>();
  /** Listed paths whose links have not been resolved yet. Most runs never need to. */
  private readonly unresolved: string[] = [];

  constructor(private readonly files: FileSystem) {}

  /** Makes these the preferred names of their files. */
  add(paths: Iterable<string>): void {
    for (const path of paths) {
      if (!this.listed.has(path)) this.unresolved.push(path);
      this.listed.add(path);
    }
  }

  /** The listed name of the file at a path, or else the path in standard form. */
  readonly of = (path: string): string => {
    if (this.listed.has(path)) return path;
    const name = this.answers.get(path) ?? this.find(path);
    this.answers.set(path, name);
    return name;
  };

  private find(path: string): string {
    const { files } = this;
    const [plain, real] = [files.root.relative(path), files.realPath(path)];
    const isPlainRight = plain === real || files.realPath(plain) === real;
    if (isPlainRight && this.listed.has(plain)) return plain;
    if (this.listed.has(real)) return real;
    if (!files.exists(path)) return plain;
    for (const each of this.unresolved.splice(0)) {
      const target = files.realPath(each);
      if (!this.byRealPath.has(target)) this.byRealPath.set(target, each);
    }
    const name = this.byRealPath.get(real) ?? (isPlainRight && (leadsOut(real) || !leadsOut(plain)) ? plain : real);
    this.byRealPath.set(real, name);
    return name;
  }
}

/** For each path that leads to the same file as another: the first of those paths, which may be itself. */
export function firstNames(files: FileSystem, paths: readonly string[]): Map<string, string> {
  const byTarget = new Map<string, string>();
  const firsts = new Map<string, string>();
  for (const path of paths) {
    const target = files.realPath(path);
    const first = byTarget.get(target);
    if (first === undefined) byTarget.set(target, path);
    else firsts.set(first, first).set(path, first);
  }
  return firsts;
}
