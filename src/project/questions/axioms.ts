import { BroadcastImports } from "../../features/axioms/imports.js";
import type { AxiomsReport } from "../../report/axioms/report.js";
import { loadCodebase } from "../codebase.js";
import { axiomFinder } from "../config/axiom-tiers.js";
import type { Environment } from "../environment.js";
import type { SourceOptions } from "../options.js";
import axiomsTask from "../scan/tasks/axioms.js";
import { selectFiles } from "../selection/selection.js";

export async function axioms(environment: Environment, options: SourceOptions): Promise<AxiomsReport> {
  const selection = await selectFiles(environment, options);
  const { codebase, targets, projects, excluded, problems } = await loadCodebase(selection, axiomsTask);
  const axiomsIn = axiomFinder(codebase);
  const imports = new BroadcastImports(codebase);
  const files = targets.flatMap((named) => {
    const file = codebase.file(named.path);
    return file ? [{ path: file.path, axioms: axiomsIn(named), imports: imports.in(file) }] : [];
  });
  return { files, projects, excluded, problems };
}
