/** All the code that can see a file's private imports: the file, the modules below it, and the macros that they call. */
import { posix } from "node:path";
import {
  append,
  isSelfContained,
  moduleTreeOf,
  type Codebase,
  type CodebaseFile,
  type ModuleTree,
} from "../../../src/rule-api.js";
import type { Mentions } from "./collector.js";
import { mentionsFact, type FileMentions } from "./mentions.js";

export interface Audience {
  /** The names by which code other than the file's own text may reach one of its imports. */
  readonly reached: ReadonlySet<string>;
  /** Whether the word is anywhere in the code that has the file's imported traits in scope. */
  readonly hasWord: (word: string) => boolean;
  readonly callsMethods: boolean;
  /** Whether it calls a macro whose expansion may hold any name. */
  readonly hasUnknownMacros: boolean;
}

export const wordsOf = (list: string): string[] => (list === "" ? [] : list.split(" "));
const allWords = ({ plain, qualified, members }: Mentions): string => `${plain} ${qualified} ${members}`;

class Audiences {
  private readonly tree: ModuleTree;
  private readonly macros = new Map<string, Mentions[]>();
  private readonly detachedByFolder = new Map<string, CodebaseFile[]>();
  private readonly includingPackages = new Set<CodebaseFile["cargo"]>();
  private readonly expansions = new Map<CodebaseFile, Mentions[]>();

  constructor(private readonly codebase: Codebase) {
    this.tree = codebase.shared(moduleTreeOf);
    for (const file of codebase.files) {
      const mentions = this.mentionsOf(file);
      for (const macro of mentions?.definedMacros ?? []) append(this.macros, macro.name, macro);
      if (mentions && ` ${mentions.macros} `.includes(" include ")) this.includingPackages.add(file.cargo);
      if (!this.tree.isDetached(file)) continue;
      for (let below = file.path; posix.dirname(below) !== below; below = posix.dirname(below))
        append(this.detachedByFolder, posix.dirname(below), file);
    }
  }

  /** Undefined where the file could not be read in full. */
  mentionsOf(file: CodebaseFile): FileMentions | undefined {
    return file.complete && mentionsFact.name in file.facts ? this.codebase.fact(mentionsFact, file) : undefined;
  }

  /** Undefined where some of that code cannot be read. */
  of(file: CodebaseFile): Audience | undefined {
    // A file that is, or may be, pasted into another lends its imports to that one.
    if (this.tree.isIncluded(file)) return undefined;
    if (this.tree.isDetached(file) && this.includingPackages.has(file.cargo)) return undefined;
    const files = this.filesFrom(file);
    if (!files) return undefined;
    const reached = new Set<string>();
    const seeing: Mentions[] = [];
    const isRoot = this.tree.modulesOf(file).some(({ parent }) => !parent);
    let [callsMethods, hasUnknownMacros] = [false, false];
    for (const each of files) {
      const own = this.mentionsOf(each);
      if (!own) return undefined;
      const expanded = this.macrosExpandedIn(each, own);
      const parts = [own, ...expanded];
      const called = parts.flatMap(({ macros }) => wordsOf(macros));
      if (called.includes("include")) return undefined;
      hasUnknownMacros ||= called.some((name) => !isSelfContained(name) && !this.macros.has(name));
      const seesAll = each === file || parts.some(({ reachesOut }) => reachesOut);
      for (const part of each === file ? expanded : parts)
        for (const word of wordsOf(seesAll ? `${part.plain} ${part.qualified}` : part.qualified)) reached.add(word);
      if (isRoot) for (const word of parts.flatMap(({ rooted }) => wordsOf(rooted))) reached.add(word);
      if (!seesAll) continue;
      for (const part of parts) seeing.push(part);
      callsMethods ||=
        parts.some((part) => part.callsMethods) || called.includes("write") || called.includes("writeln");
    }
    let words: Set<string> | undefined;
    const hasWord = (word: string): boolean => (words ??= new Set(wordsOf(seeing.map(allWords).join(" ")))).has(word);
    return { reached, hasWord, callsMethods, hasUnknownMacros };
  }

  /** Whether any module below the file's is in another file, or cannot be found. */
  hasModulesElsewhere(file: CodebaseFile): boolean {
    return this.filesFrom(file)?.size !== 1;
  }

  /** A macro's name may be an argument of another, so any mention counts as a call. */
  private macrosExpandedIn(file: CodebaseFile, own: Mentions): Mentions[] {
    let expanded = this.expansions.get(file);
    if (!expanded) {
      const names = new Set<string>();
      const pending = [own];
      for (const mentions of pending) {
        for (const word of wordsOf(`${mentions.plain} ${mentions.qualified} ${mentions.rooted}`)) {
          const definitions = names.has(word) ? undefined : this.macros.get(word);
          if (definitions) names.add(word);
          for (const definition of definitions ?? []) pending.push(definition);
        }
      }
      this.expansions.set(file, (expanded = pending.slice(1)));
    }
    return expanded;
  }

  /** A macro may declare modules, so the files that no `mod` reaches count where they lie. */
  private filesFrom(file: CodebaseFile): Set<CodebaseFile> | undefined {
    const files = new Set([file]);
    const modules = [...this.tree.modulesOf(file)];
    const ownsFolder =
      /(?:^|\/)(?:mod|lib|main)\.rs$/.test(file.path) ||
      modules.some(({ parent, crate }) => !parent && crate.kind !== "detached" && crate.kind !== "build");
    const folder = ownsFolder ? posix.dirname(file.path) : file.path.replace(/\.rs$/, "");
    for (const other of this.detachedByFolder.get(folder) ?? []) if (other.cargo === file.cargo) files.add(other);
    for (const module of modules) {
      if (!module.file) return undefined;
      files.add(module.file);
      for (const children of module.children.values()) for (const child of children) modules.push(child);
    }
    return files;
  }
}

/** Use through `codebase.shared(audiencesOf)`. */
export function audiencesOf(codebase: Codebase): Audiences {
  return new Audiences(codebase);
}
