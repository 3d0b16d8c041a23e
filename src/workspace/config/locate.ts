import { existsSync } from "node:fs";
import { UsageError } from "../../analysis/problem.js";
import type { Manifests } from "../manifests.js";
import { childPath } from "../paths.js";
import { lineOfKey, readToml, valueAt, type KeyPath, type TomlFile } from "../toml.js";

export const CONFIG_FILE = "proofsweep.toml";

/** A configuration that is found but not yet validated. */
export class ConfigSource {
  constructor(
    readonly file: TomlFile,
    /** Where in the file the configuration stands. */
    private readonly prefix: KeyPath = [],
  ) {}

  get value(): unknown {
    return valueAt(this.file.table, this.prefix);
  }

  error(keys: KeyPath, message: string): UsageError {
    return new UsageError(message, this.file.path, lineOfKey(this.file.text, [...this.prefix, ...keys]));
  }
}

export function configIn(directory: string, manifests: Manifests): ConfigSource | undefined {
  const path = childPath(directory, CONFIG_FILE);
  if (existsSync(path)) return new ConfigSource(readToml(path));
  const manifest = manifests.manifestIn(directory);
  return manifest && configInManifest(manifest);
}

export function configInManifest(manifest: TomlFile): ConfigSource | undefined {
  const sources = ["package", "workspace"].map(
    (owner) => new ConfigSource(manifest, [owner, "metadata", "proofsweep"]),
  );
  return sources.find((source) => source.value !== undefined);
}
