// Loads a throwaway project in this process, from source.
import { loadCodebase } from "../../src/commands/support/codebase.js";
import { openProject } from "../../src/commands/support/project.js";
import trustTask from "../../src/scan/tasks/trust.js";
import { inFolder } from "./project.js";

export function codebaseIn(root) {
  return inFolder(root, async () => (await loadCodebase(await openProject({ jobs: 1 }, []), trustTask)).codebase);
}
