/** The configuration that governs each folder in the old version and in the new. */
import { UsageError, type Problem } from "../../common/problem.js";
import { Manifests } from "../../workspace/crates/manifests.js";
import { directoryOf } from "../../workspace/paths.js";
import { Configs, type Config } from "../config/configs.js";
import type { GuardPlan } from "../guard/plan.js";
import type { Selection } from "../selection/selection.js";

export interface ConfigPair {
  readonly old: Config;
  readonly now: Config;
  /** The files that it governs, by their paths in the new version. */
  readonly paths: string[];
}

export class ConfigPairs {
  readonly all: ConfigPair[] = [];
  readonly problems: Problem[] = [];
  private readonly byFolder = new Map<string, ConfigPair>();

  private constructor(private readonly plan: GuardPlan) {}

  static async of(plan: GuardPlan): Promise<ConfigPairs> {
    const { before, after, mount } = plan;
    const pairs = new ConfigPairs(plan);
    const [olds, news] = [configsOf(before), configsOf(after)];
    for (const path of new Set([
      ...after.files.map(({ path }) => path),
      ...before.files.map(({ path }) => mount(path)),
    ])) {
      const folder = directoryOf(path);
      let pair = pairs.byFolder.get(folder);
      if (!pair) {
        const now = await news().of(folder);
        pair = pairs.pairOf((await pairs.oldConfigIn(olds, directoryOf(pairs.unmount(path)))) ?? now, now);
        pairs.byFolder.set(folder, pair);
      }
      pair.paths.push(path);
    }
    return pairs;
  }

  /** The path in the old version of a file of the new. */
  unmount(path: string): string {
    const { areFolders, before, after } = this.plan;
    const { root } = after.fileSystem;
    if (!areFolders) return before.fileSystem.isTracked ? path : (before.files[0]?.path ?? path);
    return root.relative(root.within(after.roots[0] ?? ".", path), before.roots[0] ?? ".");
  }

  /** A new exclusion hides nothing yet, or a change could hide itself. */
  excludes(path: string): boolean {
    const folder = [...this.plan.after.fileSystem.root.ancestors(directoryOf(path))].find((each) =>
      this.byFolder.has(each),
    );
    const pair = folder === undefined ? this.all[0] : this.byFolder.get(folder);
    return pair !== undefined && pair.now.excludes(path) && pair.old.excludes(this.unmount(path));
  }

  private pairOf(old: Config, now: Config): ConfigPair {
    const known = this.all.find((pair) => pair.old === old && pair.now === now);
    const pair = known ?? { old, now, paths: [] };
    if (!known) this.all.push(pair);
    return pair;
  }

  /** A change must be able to mend a broken configuration. */
  private async oldConfigIn(configs: () => Configs, folder: string): Promise<Config | undefined> {
    try {
      return await configs().of(folder);
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      const message = `the old configuration cannot be read, so it is not compared: ${error.message}`;
      if (!this.problems.some((each) => each.path === error.path))
        this.problems.push({ path: error.path, severity: "warning", message });
      return undefined;
    }
  }
}

/** The version's own, whereas a selection always has the working tree's. */
function configsOf({ options, fileSystem, outputs }: Selection): () => Configs {
  let configs: Configs | undefined;
  return () => (configs ??= new Configs(options, new Manifests(fileSystem, []), outputs));
}
