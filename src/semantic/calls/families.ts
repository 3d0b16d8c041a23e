/** Groups the crates that may be linked together. A call that cannot be resolved stays within its group. */
import type { Range } from "../../syntax/tokens.js";
import type { Codebase, CodebaseFile, UnexpandedUse } from "../codebase.js";
import type { Definition } from "../names/definitions.js";
import type { Inclusion } from "../names/module-tree.js";
import { AMBIENT_CRATES } from "../std/prelude.js";
import type { Resolution } from "../names/resolution.js";
import type { Resolver } from "../names/resolver.js";
import { callsFact } from "./fact.js";

/** No code can declare this name, so looking it up shows whether a scope has unknown contents. */
const UNDECLARED_NAME = "?";

/** Compiled code that was not read, at the place that asks for it. */
export interface Unread {
  readonly name: string;
  /** Of the file that was read in part, or that asks for the code. */
  readonly path: string;
  readonly place?: Range & { readonly line: number };
  /** Set for an included file or a dependency, which healthy checkouts often lack. */
  readonly isForeign?: boolean;
  /** Set for a `mod` in a file that no crate root leads to. */
  readonly isStray?: boolean;
  /** Set for a use of a macro that failed to expand. The words that it leads to bound what it can declare. */
  readonly macroCall?: Definition;
}

export interface Family {
  readonly files: CodebaseFile[];
  /** Files that were read only in part, and the modules, included files and path dependencies that are missing. */
  readonly unread: Unread[];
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
  const { libraries } = tree;
  for (const crate of tree.crates) {
    const { cargo, host } = crate;
    if (cargo) join(crate, cargo);
    if (host) join(crate, host);
    for (const dependency of cargo?.dependencies ?? []) {
      const library = libraries.of(dependency);
      if (library) join(crate, library);
    }
  }
  for (const file of codebase.files) {
    for (const { crate } of tree.modulesOf(file)) join(file, crate);
    if (libraries.isEmpty) continue;
    const mayNameAny = !file.cargo || tree.isDetached(file);
    for (const name of mayNameAny
      ? [...AMBIENT_CRATES, ...leadingNames(codebase, resolver, file).keys()]
      : AMBIENT_CRATES) {
      const library = libraries.named(name);
      if (library) join(file, library);
    }
  }
  const byLeader = new Map<unknown, Family>();
  return new Map(
    codebase.files.map((file) => {
      const family = byLeader.get(leaderOf(file)) ?? { files: [], unread: [] };
      byLeader.set(leaderOf(file), family);
      family.files.push(file);
      for (const unread of unreadFrom(file, resolver)) family.unread.push(unread);
      return [file, family];
    }),
  );
}

function unreadFrom(file: CodebaseFile, { tree, definitions }: Resolver): Unread[] {
  const { path, cargo } = file;
  const unread: Unread[] = file.complete ? [] : [{ name: path, path }];
  for (const inclusion of tree.inclusionsIn(file)) {
    const { isItem, necessity } = inclusion.request;
    if (isItem && necessity !== "speculative" && !inclusion.file) unread.push(unreadInclusion(inclusion));
  }
  for (const use of file.unexpanded ?? []) {
    const call = definitions.at(file, use.start);
    if (call?.symbol.kind === "macro-call") unread.push({ ...unreadMacroUse(file, use), macroCall: call });
  }
  const modules = tree.modulesOf(file).slice(0, 1);
  if (cargo && tree.modulesOf(file).some(({ parent, crate }) => !parent && crate.kind !== "detached")) {
    for (const dependency of cargo.dependencies)
      if (tree.libraries.isUnread(dependency))
        unread.push({ name: `crate ${dependency.name}`, path: cargo.manifestPath, isForeign: true });
  }
  for (const module of modules) {
    for (const [{ symbol, file: home }, children] of module.children) {
      const { name, nameStart: start, line, hasBody } = symbol;
      if (home !== file) continue;
      if (hasBody) modules.push(...children);
      else if (children.some((child) => !child.file))
        unread.push({
          name: `mod ${name}`,
          path,
          place: { start, end: start + name.length, line },
          isStray: tree.isDetached(file),
        });
    }
  }
  return unread;
}

/**
 * Whether any unsettled method call in a file may lead into unread code. Foreign code counts only for a file that can
 * name it: through an import, a glob, or a type in a signature.
 */
export function isNearUnread(file: CodebaseFile, { unread }: Family, resolver: Resolver): boolean {
  if (unread.length === 0 || unread.some(({ isForeign }) => !isForeign)) return unread.length > 0;
  return resolver.definitions.in(file).some(({ symbol }) => {
    const { nameStart, leaves = [], params = [], fields = [], type, target } = symbol;
    const types = [type, target, ...[...params, ...fields].map((slot) => slot.type)];
    const lookUp = (path: readonly string[]): Resolution => resolver.resolve(file, nameStart, path, "type");
    const isInUnknownScope = (prefix: readonly string[]): boolean => {
      const { isOpen, generic } = lookUp([...prefix, UNDECLARED_NAME]);
      return isOpen && !generic && prefix[0] !== "Self";
    };
    const paths = [...leaves, ...types].flatMap((each) => (each && each.path.length > 1 ? [each.path] : []));
    return isInUnknownScope([]) || paths.some((path) => lookUp(path).isOpen && isInUnknownScope(path.slice(0, -1)));
  });
}

export function unreadInclusion({ request, host }: Inclusion): Unread {
  return { name: `include!(${JSON.stringify(request.path)})`, path: host.path, place: request, isForeign: true };
}

/** Its line is left for the step that maps places back to the written text. */
export function unreadMacroUse({ path }: CodebaseFile, { name, start, end }: UnexpandedUse): Unread {
  return { name: `${name}!`, path, place: { start, end, line: 0 } };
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
