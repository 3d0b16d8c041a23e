/** Finds the configuration that governs each folder. */
import { posix } from "node:path";
import { PRESETS, type Preset } from "../../../rules/presets/index.js";
import { UsageError } from "../../analysis/problem.js";
import type { TeamRule } from "../../engine/team-rule.js";
import type { Dialect } from "../../syntax/source-file.js";
import { ConfigSource, configIn, configInManifest } from "../../workspace/config/locate.js";
import type { ConfigData } from "../../workspace/config/schema.js";
import type { Manifests } from "../../workspace/manifests.js";
import { directoryOf, displayPath, nearestFinder } from "../../workspace/paths.js";
import { readToml } from "../../workspace/toml.js";
import { commaList } from "./command.js";
import type { SourceArgs } from "./options.js";

export interface Config {
  /** The folder that its globs and paths are relative to. */
  readonly root: string;
  readonly data: ConfigData;
  readonly preset: Preset | undefined;
  readonly teamRules: readonly TeamRule[];
  readonly dialect: Dialect;
  readonly exclude: readonly string[];
}

export class Configs {
  private readonly loaded = new Map<ConfigSource | undefined, Promise<Config>>();
  private readonly sourceFor: (directory: string) => ConfigSource | undefined;

  constructor(
    private readonly args: SourceArgs,
    manifests: Manifests,
  ) {
    if (args.config !== undefined && args.isolated) throw new UsageError("--config and --isolated cannot be combined");
    const named = args.config === undefined ? undefined : namedSource(displayPath(args.config));
    this.sourceFor =
      named || args.isolated ? () => named : nearestFinder((directory) => configIn(directory, manifests));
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
    const { data, teamRules } = source
      ? await (await import("./read-config.js")).readConfig(source)
      : { data: {}, teamRules: [] };
    const { wrappers = [], exclude = [], "waiver-phrases": phrases = [], preset: presetName }: ConfigData = data;
    const preset = presetNamed(this.args.project ?? presetName);
    const dialect = {
      wrappers: [...wrappers, ...(commaList(this.args.wrappers) ?? [])].map((name) => name.replace(/^.*::|!$/g, "")),
      waiverPhrases: [...(preset?.waiverPhrases ?? []), ...phrases],
    };
    return {
      root: source ? directoryOf(source.file.path) : ".",
      data,
      preset,
      teamRules,
      dialect,
      exclude: [...(preset?.exclude ?? []), ...exclude],
    };
  }
}

function namedSource(path: string): ConfigSource {
  const file = readToml(path);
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
