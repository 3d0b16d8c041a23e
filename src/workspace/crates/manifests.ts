/** Reads each `Cargo.toml` once, and says which package a folder belongs to. */
import { posix } from "node:path";
import type { CargoPackage, DeclaredTarget, Dependency, TargetKind } from "../../semantic/cargo-package.js";
import { UsageError, type Problem } from "../../common/problem.js";
import type { FileSystem } from "../files/file-system.js";
import { directoryOf } from "../paths.js";
import { isTable, readToml, textsAt, valueAt, type KeyPath, type Table, type TomlFile } from "../toml.js";
import { trustSettingsOf } from "./trust-settings.js";

export const MANIFEST = "Cargo.toml";

const AUTO_KEYS = { lib: "autolib", bin: "autobins", test: "autotests", bench: "autobenches", example: "autoexamples" };
const DEPENDENCY_TABLES = [
  "dependencies",
  "dev-dependencies",
  "dev_dependencies",
  "build-dependencies",
  "build_dependencies",
];

export class Manifests {
  /** The package of the nearest manifest that has one. */
  readonly packageOf: (directory: string) => CargoPackage | undefined;
  /** Why a manifest could not be read, by its folder. */
  readonly failures = new Map<string, UsageError>();
  private readonly tomlFiles = new Map<string, TomlFile | undefined>();

  constructor(
    readonly files: FileSystem,
    private readonly problems: Problem[],
  ) {
    this.packageOf = files.root.nearestFinder((directory) => this.packageIn(directory));
  }

  manifestIn(directory: string): TomlFile | undefined {
    return this.read(this.files.root.child(directory, MANIFEST));
  }

  private read(path: string): TomlFile | undefined {
    if (this.tomlFiles.has(path)) return this.tomlFiles.get(path);
    let file: TomlFile | undefined;
    try {
      file = this.files.exists(path) ? readToml(this.files, path) : undefined;
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      const { line, message } = error;
      this.failures.set(directoryOf(path), error);
      const place = line === undefined ? { path } : { path, line };
      this.problems.push({ ...place, severity: "warning", message: `${message}; what it declares was ignored` });
    }
    this.tomlFiles.set(path, file);
    return file;
  }

  /** The manifest that `package.workspace` names, or the nearest with a `[workspace]` that does not exclude the package. */
  private workspaceOf(directory: string): TomlFile | undefined {
    const { root } = this.files;
    const named = textAt(this.manifestIn(directory)?.table, ["package", "workspace"]);
    if (named !== undefined) return this.manifestIn(this.folderAt(directory, named));
    for (const above of root.ancestors(directory)) {
      const manifest = this.manifestIn(above);
      const isExcluded = textsAt(manifest?.table, ["workspace", "exclude"]).some((path) =>
        root.contains(root.relative(path, above), directory),
      );
      if (manifest?.table.workspace && !isExcluded) return manifest;
    }
    return undefined;
  }

  /** The folders that local `[patch]` and `[replace]` entries put in place of packages, by the package's name. */
  patchesFor(directory: string): Map<string, string> {
    const patches = new Map<string, string>();
    const add = (file: TomlFile | undefined, base: string): void => {
      const tables = [...tablesIn(file?.table.patch), ...tablesIn([file?.table.replace])];
      for (const [key, entry] of tables.flatMap((table) => Object.entries(table))) {
        const name = textAt(entry, ["package"]) ?? key.replace(/[:@].*/, "");
        const path = textAt(entry, ["path"]);
        if (path !== undefined && !patches.has(name)) patches.set(name, this.folderAt(base, path));
      }
    };
    const { root } = this.files;
    for (const above of root.ancestors(directory)) add(this.read(root.child(above, ".cargo/config.toml")), above);
    const top = this.workspaceOf(directory) ?? this.manifestIn(directory);
    add(top, directoryOf(top?.path ?? "."));
    return patches;
  }

  /** A folder that a manifest names. */
  folderAt(base: string, written: string): string {
    return this.files.place(this.files.root.relative(written.replaceAll("\\", "/"), base));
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
    const dependencies = this.dependenciesOf(manifest, workspace);
    return {
      directory,
      manifestPath: manifest.path,
      name,
      crateName: libraryName(manifest) ?? name.replaceAll("-", "_"),
      edition: edition === undefined ? undefined : Number(edition),
      targets: declaredTargets(manifest, name),
      withoutAutoTargets: [
        ...targetKinds().filter((kind) => valueAt(table, ["package", AUTO_KEYS[kind]]) === false),
        ...(valueAt(table, ["package", "build"]) === false ? (["build"] as const) : []),
      ],
      dependencies,
      trustSettings: trustSettingsOf(manifest, workspace, dependencies),
    };
  }

  private dependenciesOf(manifest: TomlFile, workspace: TomlFile | undefined): Dependency[] {
    const platforms = Object.keys(isTable(manifest.table.target) ? manifest.table.target : {});
    const owners = [[], ...platforms.map((platform) => ["target", platform])];
    const entries = owners
      .flatMap((owner) => DEPENDENCY_TABLES.map((name) => [...owner, name]))
      .flatMap((keys) =>
        tablesIn([valueAt(manifest.table, keys)]).flatMap((table) =>
          Object.keys(table).map((key) => ({ key, keys: [...keys, key] })),
        ),
      );
    const patches = entries.length === 0 ? undefined : this.patchesFor(directoryOf(manifest.path));
    return entries.map(({ key, keys }): Dependency => {
      const written = valueAt(manifest.table, keys);
      const isInherited = valueAt(written, ["workspace"]) === true;
      const entry = isInherited ? valueAt(workspace?.table, ["workspace", "dependencies", key]) : written;
      const base = directoryOf((isInherited && workspace ? workspace : manifest).path);
      const [renamed, path] = [textAt(entry, ["package"]), textAt(entry, ["path"])];
      const directory = path === undefined ? patches?.get(renamed ?? key) : this.folderAt(base, path);
      const own = directory === undefined ? undefined : this.manifestIn(directory);
      return {
        name: (renamed === undefined ? libraryName(own) : undefined) ?? key.replaceAll("-", "_"),
        package: renamed ?? key,
        isRenamed: renamed !== undefined,
        directory,
        keys,
        isAbsent: directory !== undefined && !own,
      };
    });
  }
}

function libraryName(manifest: TomlFile | undefined): string | undefined {
  return textAt(manifest?.table, ["lib", "name"]);
}

/** The values of a table or list that are tables. */
function tablesIn(value: unknown): Table[] {
  return isTable(value) ? Object.values(value).filter(isTable) : [];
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
