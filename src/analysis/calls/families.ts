/** Groups the crates that may be linked together. A call that cannot be resolved stays within its group. */
import { append } from "../append.js";
import type { Codebase, CodebaseFile } from "../codebase.js";
import type { Crate, Module } from "../names/module-tree.js";
import { AMBIENT_CRATES } from "../names/prelude.js";
import type { Resolver } from "../names/resolver.js";
import { callsFact } from "./fact.js";

export interface Family {
  readonly files: CodebaseFile[];
  /** Files that were read only in part, and the `mod` items whose files were not read at all. */
  readonly unread: Module[];
}

export function familiesOf(codebase: Codebase, resolver: Resolver): Map<CodebaseFile, Family> {
  const { tree } = resolver;
  const leaders = new Map<unknown, unknown>();
  const leaderOf = (member: unknown): unknown => {
    let leader = member;
    while (leaders.has(leader)) leader = leaders.get(leader);
    if (leader !== member) leaders.set(member, leader);
    return leader;
  };
  const join = (a: unknown, b: unknown): void => {
    if (leaderOf(a) !== leaderOf(b)) leaders.set(leaderOf(a), leaderOf(b));
  };
  const libraries = new Map<string, Crate[]>();
  const byDirectory = new Map(codebase.packages.map((cargo) => [cargo.directory, cargo]));
  for (const crate of tree.crates) if (crate.kind === "lib") append(libraries, crate.name, crate);
  for (const crate of tree.crates) {
    const { cargo, host } = crate;
    if (cargo) join(crate, cargo);
    if (host) join(crate, host);
    for (const { name, directory } of cargo?.dependencies ?? []) {
      const dependency = byDirectory.get(directory ?? "\0") ?? libraries.get(name)?.[0];
      if (dependency) join(crate, dependency);
    }
  }
  for (const file of codebase.files) {
    for (const { crate } of tree.modulesOf(file)) join(file, crate);
    if (libraries.size === 0) continue;
    const mayNameAny = !file.cargo || tree.isDetached(file);
    for (const name of mayNameAny
      ? [...AMBIENT_CRATES, ...leadingNames(codebase, resolver, file).keys()]
      : AMBIENT_CRATES) {
      const library = libraries.get(name)?.[0];
      if (library) join(file, library);
    }
  }
  const byLeader = new Map<unknown, Family>();
  return new Map(
    codebase.files.map((file) => {
      const family = byLeader.get(leaderOf(file)) ?? { files: [], unread: [] };
      byLeader.set(leaderOf(file), family);
      family.files.push(file);
      const [module] = tree.modulesOf(file);
      if (module) addUnread(module, family);
      return [file, family];
    }),
  );
}

function addUnread(top: Module, { unread }: Family): void {
  if (!top.file?.complete) unread.push(top);
  const modules = [top];
  for (const module of modules) {
    for (const child of [...module.children.values()].flat()) {
      if (child.declaration?.symbol.hasBody) modules.push(child);
      else if (!child.file) unread.push(child);
    }
  }
}

/** The names that a file's imports and longer paths start with, each with the place of an import if it has one. */
export function leadingNames(
  codebase: Codebase,
  resolver: Resolver,
  file: CodebaseFile,
): Map<string, number | undefined> {
  const names = new Map<string, number | undefined>();
  if (callsFact.name in file.facts)
    for (const name of codebase.fact(callsFact, file).prefixes) names.set(name, undefined);
  resolver.definitions.in(file).forEach(({ symbol }) => {
    symbol.leaves?.forEach(({ path, start }) => names.set(path.find((segment) => segment !== "") ?? "", start));
  });
  return names;
}
