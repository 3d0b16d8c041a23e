/** The packages that a search stands for, and the root files of their crates. */
import picomatch from "picomatch";
import type { CargoPackage } from "../../semantic/cargo-package.js";
import { AMBIENT_CRATES } from "../../semantic/std/prelude.js";
import { TARGET_FOLDERS, USUAL_ROOTS, targetsOf, type Target } from "../../semantic/names/targets.js";
import type { Problem } from "../../common/problem.js";
import { directoryOf } from "../paths.js";
import { lineOfKey, textsAt, type KeyPath } from "../toml.js";
import { isRustFile, listFolder } from "../walk.js";
import { MANIFEST, type Manifests } from "./manifests.js";

/** Cargo's own search heeds no ignore file. A declared target is listed even if its file is missing. */
export function crateRoots(cargo: CargoPackage, { files }: Manifests): Target[] {
  const { root } = files;
  const inFolder = (folder: string): string[] =>
    (files.isFolder(folder) ? listFolder(files, folder, []) : [])
      .filter(({ name }) => !name.startsWith("."))
      .map(({ name }) => root.child(folder, isRustFile(name) ? name : `${name}/main.rs`));
  const candidates = [
    ...USUAL_ROOTS.map(([, path]) => root.child(cargo.directory, path)),
    ...TARGET_FOLDERS.flatMap(([, folder]) => inFolder(root.child(cargo.directory, folder))),
  ];
  return targetsOf(
    cargo,
    candidates.filter((path) => files.exists(path)),
  );
}

export function missingTarget(
  cargo: CargoPackage,
  { kind, name, path, declaration }: Target,
  manifests: Manifests,
): Problem {
  const index = cargo.targets.filter((target) => target.kind === kind).findIndex((target) => target === declaration);
  const keys = kind === "build" ? ["package", "build"] : kind === "lib" ? ["lib", "path"] : [kind, index, "path"];
  // A published package leaves out its tests and examples, and builds without them.
  const severity = kind === "lib" || kind === "bin" || kind === "build" ? "error" : "warning";
  const message = `the ${kind} target \`${name}\` was not read: there is no ${path}`;
  return { ...placeOfKey(cargo.directory, keys, manifests), severity, message };
}

/** Warnings, since a project may be checked out without the projects beside it. Verus's own crates are never read. */
export function absentDependencies(cargo: CargoPackage, manifests: Manifests): Problem[] {
  return cargo.dependencies
    .filter(({ isAbsent, name }) => isAbsent && !AMBIENT_CRATES.has(name))
    .map(({ name, directory = "", keys }) => ({
      ...placeOfKey(cargo.directory, keys, manifests),
      severity: "warning",
      message: `the dependency \`${name}\` was not read: there is no package in ${directory}`,
    }));
}

function placeOfKey(folder: string, keys: KeyPath, manifests: Manifests): Pick<Problem, "path" | "line"> {
  const line = lineOfKey(manifests.manifestIn(folder)?.text ?? "", keys) ?? 1;
  return { path: manifests.files.root.child(folder, MANIFEST), line };
}

/**
 * The packages of the manifests that a search found, with the members of their workspaces and their path dependencies
 * in the searched folders, which the search may have skipped as hidden or ignored.
 */
export function packagesFound(
  found: readonly string[],
  searched: readonly string[],
  manifests: Manifests,
  problems: Problem[],
): CargoPackage[] {
  const { root } = manifests.files;
  const folders = new Set(found.map(directoryOf));
  const packages: CargoPackage[] = [];
  // A set's iterator also visits what is added on the way.
  for (const folder of folders) {
    for (const member of membersOf(folder, manifests, problems)) folders.add(member);
    const cargo = manifests.packageOf(folder);
    if (cargo?.directory !== folder) continue;
    packages.push(cargo);
    for (const { name, directory, isAbsent } of cargo.dependencies) {
      if (directory === undefined || isAbsent || AMBIENT_CRATES.has(name)) continue;
      if (searched.some((each) => root.contains(each, directory))) folders.add(directory);
    }
  }
  return packages;
}

function membersOf(folder: string, manifests: Manifests, problems: Problem[]): string[] {
  const { files } = manifests;
  const manifest = manifests.manifestIn(folder);
  if (!manifest) return [];
  const excluded = textsAt(manifest.table, ["workspace", "exclude"]).map((path) => manifests.folderAt(folder, path));
  return textsAt(manifest.table, ["workspace", "members"]).flatMap((pattern, index) => {
    const members = foldersMatching(folder, pattern, manifests).filter((member) => !excluded.includes(member));
    const present = members.filter((member) => files.exists(files.root.child(member, MANIFEST)));
    if (present.length === 0 && !picomatch.scan(pattern).isGlob && members.length > 0) {
      const message = `the member \`${pattern}\` was not read: it has no ${MANIFEST}`;
      problems.push({
        ...placeOfKey(folder, ["workspace", "members", index], manifests),
        severity: "warning",
        message,
      });
    }
    return present;
  });
}

function foldersMatching(base: string, pattern: string, manifests: Manifests): string[] {
  const { files } = manifests;
  const matching = (folder: string, segment: string): string[] => {
    if (!picomatch.scan(segment).isGlob) return [segment];
    const names = (files.isFolder(folder) ? listFolder(files, folder, []) : []).map(({ name }) => name);
    return names.filter((name) => picomatch.isMatch(name, segment, { dot: true }));
  };
  return pattern
    .split("/")
    .reduce(
      (folders, segment) =>
        folders.flatMap((folder) => matching(folder, segment).map((name) => manifests.folderAt(folder, name))),
      [base],
    );
}
