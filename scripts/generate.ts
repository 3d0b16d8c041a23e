import { rmSync } from "node:fs";
import { writeOutput } from "../src/workspace/write.js";
import { RULE_PAGES, generatedFiles } from "./generated-files.js";

rmSync(RULE_PAGES, { recursive: true, force: true });
for (const [path, content] of generatedFiles()) writeOutput(path, content);
