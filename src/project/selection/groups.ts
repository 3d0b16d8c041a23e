/** Puts each file of a run into a row of a table. */
import { UsageError } from "../../common/problem.js";
import { groupsFrom, type FileGrouping, type Groups } from "../../report/groups.js";
import type { CargoPackage } from "../../semantic/cargo-package.js";
import type { FoundLink } from "../../workspace/crates/follow-modules.js";
import { directoryOf } from "../../workspace/paths.js";
import type { Crates } from "./crates.js";
import type { SourceEntry } from "./selection.js";

export interface GroupOptions {
  /** What gets a row. `module` needs the whole crates to have been read. */
  readonly by?: FileGrouping | undefined;
  /** How many levels of folders, or of modules below a crate, get rows of their own. */
  readonly depth?: number | undefined;
}

type Run = Pick<Crates<unknown>, "targets" | "links" | "projects">;

const UNGROUPED = "(other)";

/** A manifest, which may hold sites too, goes with its package's folder or crate. */
export function groupsOf({ by, depth = Infinity }: GroupOptions, run: Run): Groups | undefined {
  if (depth !== Infinity && !(Number.isInteger(depth) && depth > 0 && (by === "dir" || by === "module")))
    throw new UsageError("--depth takes a whole number above 0, and needs --by dir or --by module");
  if (by === undefined) return undefined;
  const configured = [...new Set(run.targets.map(({ config }) => config))].flatMap(({ data }) =>
    Object.keys(data.groups ?? {}),
  );
  if (by === "group" && configured.length === 0 && run.targets.length > 0)
    throw new UsageError('--by group needs a [groups] table in the configuration, such as `model = ["src/model"]`');
  const manifests = run.targets.flatMap((file) => (file.cargo ? { ...file, path: file.cargo.manifestPath } : []));
  const nameOf = namerFor(by, depth, run);
  const names = new Map<string, string>();
  for (const file of [...run.targets, ...manifests]) if (!names.has(file.path)) names.set(file.path, nameOf(file));
  return groupsFrom(by, names, by === "group" ? configured : []);
}

function namerFor(by: FileGrouping, depth: number, { links, projects }: Run): (file: SourceEntry) => string {
  switch (by) {
    case "file":
      return ({ path }) => path;
    case "dir":
      return ({ path }) => directoryOf(path).split("/").slice(0, depth).join("/");
    case "crate":
      return ({ cargo }) => crateLabelOf(cargo);
    case "group":
      return ({ path, config }) =>
        Object.entries(config.data.groups ?? {}).find(([, globs]) => config.matches(path, globs))?.[0] ?? UNGROUPED;
    case "project": {
      const homes = new Map([...(projects ?? [])].flatMap(([home, all]) => all.map((path) => [path, home])));
      return ({ path }) =>
        homes.get(path) ?? [...(projects?.keys() ?? [])].findLast((home) => path.startsWith(`${home}/`)) ?? ".";
    }
    case "module": {
      const askers = new Map(
        [...links.values()]
          .flat()
          .reverse()
          .map((link) => [link.to, link]),
      );
      return (file) =>
        modulePathOf(file, askers)
          .slice(0, depth + 1)
          .join("::");
    }
  }
}

function crateLabelOf(cargo: CargoPackage | undefined): string {
  if (!cargo) return "(no crate)";
  // Two packages in one tree may share a name.
  return cargo.directory === "." || cargo.directory === cargo.name ? cargo.name : `${cargo.name} (${cargo.directory})`;
}

/** The crate, then the modules down to the file's. A root other than a package's usual ones is named by its path. */
function modulePathOf({ path, cargo }: SourceEntry, askers: ReadonlyMap<string, FoundLink>): string[] {
  const names: string[] = [];
  const seen = new Set([path]);
  let root = path;
  for (let link = askers.get(root); link && !seen.has(link.from); link = askers.get(root)) {
    const { request } = link;
    if (request.kind === "mod") names.unshift(...request.inline.map(({ name }) => name), request.name);
    seen.add((root = link.from));
  }
  const inPackage = cargo && cargo.directory !== "." ? root.replace(`${cargo.directory}/`, "") : root;
  const isUsualRoot = /^(?:(?:src\/)?(?:lib|main)\.rs|Cargo\.toml)$/.test(inPackage);
  return [cargo && isUsualRoot ? cargo.crateName : root, ...names];
}
