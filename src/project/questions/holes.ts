import { compareText } from "../../common/problem.js";
import { manifestSites } from "../../features/holes/manifest.js";
import type { HolesFile, HolesReport } from "../../report/holes/report.js";
import type { Environment } from "../environment.js";
import type { SourceOptions } from "../options.js";
import holesTask from "../scan/tasks/holes.js";
import { scanSelection } from "../selection/crates.js";
import { groupsOf, type GroupOptions } from "../selection/groups.js";
import { selectFiles } from "../selection/selection.js";

const NOTHING_READ = { sites: [], cleanProofs: 0, holedProofs: 0, opaque: 0, uninterp: 0 };

export interface HolesOptions extends SourceOptions, GroupOptions {}

export async function holes(environment: Environment, options: HolesOptions): Promise<HolesReport> {
  const selection = await selectFiles(environment, options);
  const scanned = await scanSelection(selection, holesTask, undefined, undefined, options.by === "module");
  const { files, targets, projects, excluded, problems } = scanned;
  const read = new Map(files.map((file) => [file.path, file]));
  const all = targets.map(({ path }): HolesFile => read.get(path) ?? { path, value: NOTHING_READ, complete: false });
  const manifests = [...new Set(targets.flatMap(({ cargo }) => cargo ?? []))]
    .filter(({ trustSettings }) => trustSettings.length > 0)
    .map((cargo) => ({
      path: cargo.manifestPath,
      value: { ...NOTHING_READ, sites: manifestSites(cargo) },
      complete: true,
    }));
  return {
    files: [...all, ...manifests].sort((a, b) => compareText(a.path, b.path)),
    problems,
    projects,
    excluded,
    groups: groupsOf(options, scanned),
  };
}
