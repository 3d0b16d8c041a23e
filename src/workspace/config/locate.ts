import { UsageError } from "../../common/problem.js";
import type { Manifests } from "../crates/manifests.js";
import type { FileSystem } from "../files/file-system.js";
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

  lineOf(keys: KeyPath): number | undefined {
    return lineOfKey(this.file.text, [...this.prefix, ...keys]);
  }

  error(keys: KeyPath, message: string): UsageError {
    return new UsageError(message, this.file.path, this.lineOf(keys));
  }
}

export function configIn(directory: string, manifests: Manifests): ConfigSource | undefined {
  const { files } = manifests;
  const path = files.root.child(directory, CONFIG_FILE);
  if (files.exists(path)) return new ConfigSource(readToml(files, path));
  const manifest = manifests.manifestIn(directory);
  const failure = manifests.failures.get(directory);
  if (failure && mayHoldConfig(files, failure.path)) throw failure;
  return manifest && configInManifest(manifest);
}

/** A broken manifest has no tree to ask, so any key or table of our name counts. */
function mayHoldConfig(files: FileSystem, manifest: string): boolean {
  try {
    return /^[^#\n]*\bproofsweep["']?\s*[\].=]/m.test(files.read(manifest).text);
  } catch {
    return true;
  }
}

export function configInManifest(manifest: TomlFile): ConfigSource | undefined {
  const sources = ["package", "workspace"].map(
    (owner) => new ConfigSource(manifest, [owner, "metadata", "proofsweep"]),
  );
  return sources.find((source) => source.value !== undefined);
}
