/** Finds the configuration that governs each folder. */
import { posix } from "node:path";
import { PRESETS, type Preset } from "../../../rules/presets/index.js";
import { matchesGlobs } from "../../common/globs.js";
import { UsageError } from "../../common/problem.js";
import type { TeamRule } from "../../engine/team-rule.js";
import type { Dialect } from "../../syntax/source-file.js";
import { ConfigSource, configIn, configInManifest } from "../../workspace/config/locate.js";
import type { ConfigData } from "../../workspace/config/schema.js";
import type { Manifests } from "../../workspace/crates/manifests.js";
import type { FileSystem } from "../../workspace/files/file-system.js";
import type { Outputs } from "../../workspace/outputs.js";
import { directoryOf } from "../../workspace/paths.js";
import { readToml, type KeyPath } from "../../workspace/toml.js";
import type { SourceOptions } from "../options.js";

/** A glob that the user wrote. */
export interface WrittenGlob {
  readonly glob: string;
  readonly key: string;
  readonly line: () => number | undefined;
}

export interface Config {
  /** Its file; none for the defaults. */
  readonly path: string | undefined;
  /** The folder that its globs and paths are relative to. */
  readonly root: string;
  readonly data: ConfigData;
  readonly preset: Preset | undefined;
  readonly teamRules: readonly TeamRule[];
  readonly dialect: Dialect;
  readonly baseline: string | undefined;
  readonly globs: readonly WrittenGlob[];
  /** Whether `exclude`, `include` or the preset leaves a path out. */
  readonly excludes: (path: string) => boolean;
  /** Whether a path matches any of some globs that are relative to the configuration. */
  readonly matches: (path: string, globs: readonly string[]) => boolean;
}

export class Configs {
  private readonly loaded = new Map<ConfigSource | undefined, Promise<Config>>();
  private readonly files: FileSystem;
  private readonly sourceFor: (directory: string) => ConfigSource | undefined;

  constructor(
    private readonly options: SourceOptions,
    manifests: Manifests,
    private readonly outputs: Outputs,
  ) {
    const { files } = manifests;
    this.files = files;
    if (options.config !== undefined && options.isolated)
      throw new UsageError("--config and --isolated cannot be combined");
    const named = options.config === undefined ? undefined : namedSource(files, files.place(options.config));
    this.sourceFor =
      named || options.isolated ? () => named : files.root.nearestFinder((directory) => configIn(directory, manifests));
  }

  /** The nearest at or above the folder; an empty one if there is none. */
  of(directory: string): Promise<Config> {
    const source = this.sourceFor(directory);
    const config = this.loaded.get(source) ?? this.load(source);
    this.loaded.set(source, config);
    return config;
  }

  private async load(source: ConfigSource | undefined): Promise<Config> {
    // Validating needs every rule, which a run without a configuration need not load.
    const { data, teamRules }: Pick<Config, "data" | "teamRules"> = source
      ? await (await import("./read-config.js")).readConfig(this.files, source)
      : { data: {}, teamRules: [] };
    const { wrappers = [], exclude = [], "waiver-phrases": phrases = [], preset: presetName, include } = data;
    const preset = presetNamed(this.options.preset ?? presetName);
    const dialect = {
      wrappers: [...wrappers, ...(this.options.wrappers ?? [])].map((name) => name.replace(/^.*::|!$/g, "")),
      waiverPhrases: [...(preset?.waiverPhrases ?? []), ...phrases],
      ignoresWaivers: this.options.waivers === false || data.waivers === false,
      assumeWrappers: data["assume-wrappers"]?.map((name) => name.replace(/^.*::|!$/g, "")),
    };
    const { root } = this.files;
    const path = source?.file.path;
    const folder = directoryOf(path ?? ".");
    const baseline = data.baseline === undefined ? undefined : root.relative(data.baseline, folder);
    if (path !== undefined) this.outputs.protect(path, "a configuration");
    if (baseline !== undefined) this.outputs.protect(baseline, "a baseline");
    for (const { query } of data["team-rules"] ?? []) this.outputs.protect(root.relative(query, folder), "a query");
    const matches = (file: string, globs: readonly string[]): boolean =>
      globs.length > 0 && matchesGlobs(root.within(folder, file), globs);
    const excluded = [...(preset?.exclude ?? []), ...exclude];
    const excludes = (file: string): boolean =>
      matches(file, excluded) || (include !== undefined && !matches(file, include));
    const globs = source ? writtenGlobs(source, data) : [];
    return { path, root: folder, data, preset, teamRules, dialect, baseline, globs, excludes, matches };
  }
}

function writtenGlobs(source: ConfigSource, data: ConfigData): WrittenGlob[] {
  const { include = [], exclude = [], trusted = [], groups = {}, overrides = [] } = data;
  const at = (keys: KeyPath, globs: readonly string[]): WrittenGlob[] =>
    globs.map((glob, index) => ({ glob, key: String(keys[0]), line: () => source.lineOf([...keys, index]) }));
  return [
    ...at(["include"], include),
    ...at(["exclude"], exclude),
    ...at(["trusted"], trusted),
    ...Object.entries(groups).flatMap(([name, globs]) => at(["groups", name], globs)),
    ...overrides.flatMap(({ paths }, index) => at(["overrides", index, "paths"], paths)),
  ];
}

function namedSource(files: FileSystem, path: string): ConfigSource {
  const file = readToml(files, path);
  const source = posix.basename(path) === "Cargo.toml" ? configInManifest(file) : new ConfigSource(file);
  if (!source)
    throw new UsageError("has no [package.metadata.proofsweep] or [workspace.metadata.proofsweep] table", path);
  return source;
}

function presetNamed(name: string | undefined): Preset | undefined {
  const preset = PRESETS.find((each) => each.name.toLowerCase() === name?.toLowerCase());
  if (name === undefined || preset) return preset;
  throw new UsageError(
    `there is no preset \`${name}\`; the presets are ${PRESETS.map((each) => each.name).join(", ")}`,
  );
}
