/** The root files of a package's crates: those that its manifest names, and those that cargo finds by itself. */
import { posix } from "node:path";
import type { CargoPackage, TargetKind } from "../cargo-package.js";

export interface Target {
  readonly kind: TargetKind;
  readonly name: string;
  readonly path: string;
}

const FOLDERS: readonly [TargetKind, string][] = [
  ["bin", "src/bin"],
  ["test", "tests"],
  ["bench", "benches"],
  ["example", "examples"],
];

/** `paths` are the package's files. A declared target is listed even if its file is not among them. */
export function targetsOf(cargo: CargoPackage, paths: readonly string[]): Target[] {
  const inPackage = (path: string): string => posix.join(cargo.directory, path);
  const usual: Target[] = [
    { kind: "lib" as const, name: cargo.crateName, path: inPackage("src/lib.rs") },
    { kind: "bin" as const, name: cargo.name, path: inPackage("src/main.rs") },
    { kind: "build" as const, name: "build", path: inPackage("build.rs") },
  ].filter(({ path }) => paths.includes(path));
  for (const [kind, folder] of FOLDERS) {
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
  const declared = cargo.targets.flatMap(({ kind, name, path }): Target[] => {
    const found = path === undefined ? usual.find((target) => isSame(target, { kind, name }))?.path : inPackage(path);
    return found === undefined ? [] : [{ kind, name: kind === "lib" ? cargo.crateName : name, path: found }];
  });
  const found = usual.filter(
    (target) =>
      !cargo.withoutAutoTargets.includes(target.kind) &&
      !declared.some((other) => other.path === target.path || isSame(other, target)),
  );
  return [...declared, ...found];
}
