/** Everything that a run of the rules needs to know about a project. */
import { UsageError, causeOf, compareText } from "../../analysis/problem.js";
import type { Choice } from "../../engine/catalog.js";
import type { Place } from "../../engine/rule.js";
import type { Companion, LintPlan } from "../../scan/lint.js";
import type { LintInput } from "../../scan/tasks/lint.js";
import { readText } from "../../workspace/decode.js";
import { directoryOf, isWithin, pathWithin } from "../../workspace/paths.js";
import { walk } from "../../workspace/walk.js";
import { contextFiles } from "./codebase.js";
import { dependencyFiles } from "./dependencies.js";
import { configured, isExcluded, sourceInput, type Project, type ProjectFile } from "./project.js";
import { Profiles } from "./selection.js";

export function placeOf({ manifests }: Project, { path, config }: ProjectFile): Place {
  const cargo = manifests.packageOf(directoryOf(path));
  const projectPath = pathWithin(config.root, path);
  return { cargo, projectPath, packagePath: cargo ? pathWithin(cargo.directory, path) : projectPath };
}

export async function planLint(project: Project, choice: Choice): Promise<LintPlan> {
  const profiles = new Profiles(choice, [...new Set([project.config, ...project.files.map(({ config }) => config)])]);
  const inputOf = (file: ProjectFile, isTarget: boolean): LintInput => ({
    ...sourceInput(project, file),
    place: placeOf(project, file),
    profile: isTarget ? profiles.of(file) : undefined,
  });
  const targets = project.files.map((file) => inputOf(file, true));
  if (targets.length === 0) profiles.of({ path: "", config: project.config });
  if (profiles.rules.size === 0 && !project.config.data.overrides) throw new UsageError("no rule is selected");
  const crateRules = [...profiles.busyCrateRules];
  if (crateRules.length === 0)
    return { inputs: targets, companions: [], rules: [...profiles.rules.values()], crateRules };

  const extensions = crateRules.flatMap(({ companions = [] }) => companions);
  const isCompanion = (path: string): boolean => extensions.some((extension) => path.endsWith(extension));
  const around = [...(await contextFiles(project)), ...(await dependencyFiles(project, []))];
  const isOwn = new Set(targets.map(({ path }) => path));
  const context = [...new Map(around.map((file) => [file.path, file])).values()]
    .filter(({ path }) => !isOwn.has(path))
    .map((file) => inputOf(file, false));
  const inputs = [...targets, ...context]
    .filter(({ path }) => !isCompanion(path))
    .sort((a, b) => compareText(a.path, b.path));
  const found =
    extensions.length === 0 ? [] : project.roots.flatMap((root) => walk(root, { wants: isCompanion, problems: [] }));
  const named = targets.map(({ path }) => path).filter(isCompanion);
  // Rules that were asked for by name and read such files need no Rust beside them.
  const { lackOfRust, problems } = project;
  const needsNoRust = [...profiles.rules.values()].every((rule) => rule.scope === "crate" && rule.companions);
  if (lackOfRust && found.length > 0 && needsNoRust) problems.splice(problems.indexOf(lackOfRust), 1);
  const manifests = inputs.flatMap(({ place }) => place.cargo?.manifestPath ?? []);
  const companions = await loadCompanions(
    project,
    new Set([...manifests, ...found, ...named]),
    new Set(named),
    profiles,
  );
  return { inputs, companions, rules: [...profiles.rules.values()], crateRules: [...profiles.busyCrateRules] };
}

async function loadCompanions(
  project: Project,
  paths: ReadonlySet<string>,
  named: ReadonlySet<string>,
  profiles: Profiles,
): Promise<Companion[]> {
  const { roots, problems } = project;
  return (await configured([...paths], project.configs)).flatMap((file) => {
    const { path } = file;
    // A manifest is reported on when its package, or a folder of it, is searched.
    const isSearched = roots.some((root) => isWithin(root, path) || directoryOf(root) === directoryOf(path));
    const isTarget = named.has(path) || (isSearched && !isExcluded(path, file.config));
    try {
      const profile = isTarget ? profiles.of(file) : undefined;
      return [{ path, text: readText(path).text, place: placeOf(project, file), profile }];
    } catch (error) {
      const severity = named.has(path) ? "error" : "warning";
      if (isTarget) problems.push({ path, severity, message: `cannot be read: ${causeOf(error)}` });
      return [];
    }
  });
}
