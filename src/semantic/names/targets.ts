/** The root files of a package's crates: those that its manifest names, and those that cargo finds by itself. */
import { posix } from "node:path";
import type { CargoPackage, DeclaredTarget, TargetKind } from "../cargo-package.js";

export interface Target {
  readonly kind: TargetKind;
  readonly name: string;
  readonly path: string;
  /** Its entry in the manifest, if it has one. */
  readonly declaration?: DeclaredTarget;
}

export const USUAL_ROOTS: readonly [TargetKind, string][] = [
  ["lib", "src/lib.rs"],
  ["bin", "src/main.rs"],
  ["build", "build.rs"],
];

export const TARGET_FOLDERS: readonly [TargetKind, string][] = [
  ["bin", "src/bin"],
  ["test", "tests"],
  ["bench", "benches"],
  ["example", "examples"],
];

/** `paths` are the package's files. A declared target is listed even if its file is not among them. */
export function targetsOf(cargo: CargoPackage, paths: readonly string[]): Target[] {
  const inPackage = (path: string): string => (posix.isAbsolute(path) ? path : posix.join(cargo.directory, path));
  const nameOf = (kind: TargetKind): string => (kind === "lib" ? cargo.crateName : kind === "bin" ? cargo.name : kind);
  const usual = USUAL_ROOTS.map(([kind, path]): Target => ({ kind, name: nameOf(kind), path: inPackage(path) })).filter(
    ({ path }) => paths.includes(path),
  );
  for (const [kind, folder] of TARGET_FOLDERS) {
    const prefix = `${inPackage(folder)}/`;
    for (const path of paths) {
      const name = path.startsWith(prefix)
        ? /^([^/]+)(?:\/main)?\.rs$/.exec(path.slice(prefix.length))?.[1]
        : undefined;
      if (name !== undefined) usual.push({ kind, name, path });
    }
  }
  const isSame = (a: Target, b: Pick<Target, "kind" | "name">): boolean =>
    a.kind === b.kind && (a.kind === "lib" || a.name === b.name);
  const declared = cargo.targets.flatMap((declaration): Target[] => {
    const { kind, name, path } = declaration;
    const found = path === undefined ? usual.find((target) => isSame(target, { kind, name }))?.path : inPackage(path);
    return found === undefined
      ? []
      : [{ kind, name: kind === "lib" ? cargo.crateName : name, path: found, declaration }];
  });
  const found = usual.filter(
    (target) =>
      !cargo.withoutAutoTargets.includes(target.kind) &&
      !declared.some((other) => other.path === target.path || isSame(other, target)),
  );
  return [...declared, ...found];
}
