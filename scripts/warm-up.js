// Runs common commands on the fixtures and saves the code that V8 compiled for them. See src/cli/loader.ts.
import { main, saveCodeCache } from "../dist/loader.cjs";

const COMMANDS = [
  ["review", "fixtures/demo"],
  ["holes", "fixtures/demo"],
  ["review", "all", "fixtures"],
  ["trust", "fixtures"],
  ["count", "loc", "fixtures/demo"],
];

for (const command of COMMANDS) {
  for (const format of ["text", "json"]) await main([...command, "--isolated", "--format", format]);
}
saveCodeCache();
