// Loads a throwaway project in this process, from source.
import { loadCodebase } from "../../src/commands/support/codebase.js";
import { openProject } from "../../src/commands/support/project.js";
import trustTask from "../../src/scan/tasks/trust.js";
import { environmentAt } from "./project.js";

export async function codebaseIn(root) {
  return (await loadCodebase(await openProject(environmentAt(root), { jobs: 1 }, []), trustTask)).codebase;
}
