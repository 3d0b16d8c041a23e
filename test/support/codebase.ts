// Loads a throwaway project in this process, from source.
import { loadCodebase } from "../../src/project/codebase.js";
import { selectFiles } from "../../src/project/selection/selection.js";
import trustTask from "../../src/project/scan/tasks/trust.js";
import { environmentAt } from "./project.js";

export async function codebaseIn(root) {
  return (await loadCodebase(await selectFiles(environmentAt(root), { jobs: 1 }), trustTask)).codebase;
}
