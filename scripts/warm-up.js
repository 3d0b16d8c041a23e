// Runs common commands on the fixtures and saves the code that V8 compiled for them. See src/cli/loader.ts.
import { main, saveCodeCache } from "../dist/loader.cjs";

// Only the commands whose runs are short. Each function in the cache is read at every start, used or not.
const COMMANDS = [
  ["review", "fixtures/demo"],
  ["holes", "fixtures/demo"],
  ["count", "loc", "fixtures/demo"],
];

for (const command of COMMANDS) {
  for (const format of ["text", "json"]) await main([...command, "--isolated", "--format", format]);
}
saveCodeCache();
