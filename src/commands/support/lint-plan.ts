/** Everything that a run of the rules needs to know about a project. */
import { UsageError, causeOf, compareText } from "../../analysis/problem.js";
import type { Choice } from "../../engine/catalog.js";
import type { Place, Rule } from "../../engine/rule.js";
import type { Companion, LintPlan } from "../../scan/lint.js";
import type { LintInput } from "../../scan/tasks/lint.js";
import { readText } from "../../workspace/decode.js";
import { directoryOf, isWithin, pathWithin } from "../../workspace/paths.js";
import { walk } from "../../workspace/walk.js";
import { contextFiles } from "./codebase.js";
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
  const crateRules = [...profiles.rules.values()].filter((rule) => rule.scope === "crate");
  if (crateRules.length === 0) return { inputs: targets, companions: [], rules: [...profiles.rules.values()] };

  const inputs = [...targets, ...(await contextFiles(project)).map((file) => inputOf(file, false))].sort((a, b) =>
    compareText(a.path, b.path),
  );
  const companions = await loadCompanions(
    project,
    inputs,
    crateRules.flatMap(({ companions = [] }) => companions),
    profiles,
  );
  const rules: Rule[] = [...profiles.rules.values()];
  return { inputs, companions, rules };
}

/** Manifests, and the files with the extensions that crate rules ask for. */
async function loadCompanions(
  project: Project,
  inputs: readonly LintInput[],
  extensions: readonly string[],
  profiles: Profiles,
): Promise<Companion[]> {
  const { roots, problems } = project;
  const wants = (name: string): boolean => extensions.some((extension) => name.endsWith(extension));
  const manifests = new Set(inputs.flatMap(({ place }) => place.cargo?.manifestPath ?? []));
  const others = extensions.length === 0 ? [] : roots.flatMap((root) => walk(root, { wants, problems }));
  return (await configured([...new Set([...manifests, ...others])], project.configs)).flatMap((file) => {
    const { path } = file;
    // A manifest is reported on when its package, or a folder of it, is searched.
    const isSearched = roots.some((root) => isWithin(root, path) || directoryOf(root) === directoryOf(path));
    const isTarget = isSearched && !isExcluded(path, file.config);
    try {
      return [
        {
          path,
          text: readText(path).text,
          place: placeOf(project, file),
          profile: isTarget ? profiles.of(file) : undefined,
        },
      ];
    } catch (error) {
      if (isTarget) problems.push({ path, severity: "warning", message: `cannot be read: ${causeOf(error)}` });
      return [];
    }
  });
}
