/** Reads each `Cargo.toml` once, and says which package a folder belongs to. */
import { existsSync } from "node:fs";
import { posix } from "node:path";
import type { CargoPackage, DeclaredTarget, Dependency, TargetKind } from "../analysis/cargo-package.js";
import { UsageError, type Problem } from "../analysis/problem.js";
import { childPath, directoryOf, displayPath, nearestFinder } from "./paths.js";
import { isTable, readToml, valueAt, type KeyPath, type TomlFile } from "./toml.js";

const AUTO_KEYS = { lib: "autolib", bin: "autobins", test: "autotests", bench: "autobenches", example: "autoexamples" };
const DEPENDENCY_TABLES = ["dependencies", "dev-dependencies", "build-dependencies"];

export class Manifests {
  private readonly files = new Map<string, TomlFile | undefined>();

  /** The package of the nearest manifest that has one. */
  readonly packageOf = nearestFinder((directory) => this.packageIn(directory));
  private readonly workspaceOf = nearestFinder((directory) => {
    const manifest = this.manifestIn(directory);
    return manifest?.table.workspace ? manifest : undefined;
  });

  constructor(private readonly problems: Problem[]) {}

  manifestIn(directory: string): TomlFile | undefined {
    if (!this.files.has(directory)) this.files.set(directory, this.read(childPath(directory, "Cargo.toml")));
    return this.files.get(directory);
  }

  private read(path: string): TomlFile | undefined {
    if (!existsSync(path)) return undefined;
    try {
      return readToml(path);
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      const message = `${error.message}; its package and any configuration in it were ignored`;
      this.problems.push({
        path,
        ...(error.line === undefined ? {} : { line: error.line }),
        severity: "warning",
        message,
      });
      return undefined;
    }
  }

  private packageIn(directory: string): CargoPackage | undefined {
    const manifest = this.manifestIn(directory);
    const name = textAt(manifest?.table, ["package", "name"]);
    if (!manifest || name === undefined) return undefined;
    const { table } = manifest;
    const workspace = this.workspaceOf(directory);
    const inheritsEdition = isTable(valueAt(table, ["package", "edition"]));
    const edition = inheritsEdition
      ? textAt(workspace?.table, ["workspace", "package", "edition"])
      : (textAt(table, ["package", "edition"]) ?? "2015");
    return {
      directory,
      manifestPath: manifest.path,
      name,
      crateName: textAt(table, ["lib", "name"]) ?? name.replaceAll("-", "_"),
      edition: edition === undefined ? undefined : Number(edition),
      targets: declaredTargets(manifest, name),
      withoutAutoTargets: targetKinds().filter((kind) => valueAt(table, ["package", AUTO_KEYS[kind]]) === false),
      dependencies: dependenciesOf(manifest, workspace),
    };
  }
}

function targetKinds(): Exclude<TargetKind, "build">[] {
  return ["lib", "bin", "test", "bench", "example"];
}

function textAt(root: unknown, keys: KeyPath): string | undefined {
  const value = valueAt(root, keys);
  return typeof value === "string" ? value : undefined;
}

function declaredTargets({ table }: TomlFile, packageName: string): DeclaredTarget[] {
  const normalized = (path: string | undefined): string | undefined =>
    path && posix.normalize(path.replaceAll("\\", "/"));
  const targets = targetKinds().flatMap((kind): DeclaredTarget[] =>
    [table[kind]]
      .flat()
      .filter(isTable)
      .map((entry) => ({
        kind,
        name: textAt(entry, ["name"]) ?? packageName,
        path: normalized(textAt(entry, ["path"])),
      })),
  );
  const script = normalized(textAt(table, ["package", "build"]));
  return script === undefined ? targets : [...targets, { kind: "build", name: "build", path: script }];
}

function dependenciesOf(manifest: TomlFile, workspace: TomlFile | undefined): Dependency[] {
  const platforms = isTable(manifest.table.target) ? Object.values(manifest.table.target) : [];
  const tables = [manifest.table, ...platforms].flatMap((owner) =>
    DEPENDENCY_TABLES.map((key) => valueAt(owner, [key])),
  );
  return tables.filter(isTable).flatMap((table) =>
    Object.entries(table).map(([key, entry]) => {
      const owner = valueAt(entry, ["workspace"]) === true ? workspace : manifest;
      const path =
        owner === manifest && valueAt(entry, ["path"])
          ? textAt(entry, ["path"])
          : textAt(owner?.table, ["workspace", "dependencies", key, "path"]);
      const directory =
        owner && path !== undefined
          ? displayPath(posix.isAbsolute(path) ? path : `${directoryOf(owner.path)}/${path}`)
          : undefined;
      return { name: key.replaceAll("-", "_"), directory };
    }),
  );
}
