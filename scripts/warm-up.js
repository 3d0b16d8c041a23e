// Runs the common commands on the fixtures and saves the code that V8 compiled for them. See src/cli/loader.ts.
import { main, saveCodeCache } from "../dist/loader.cjs";

async function runAll(commands) {
  for (const command of commands) {
    for (const format of ["text", "json"]) await main([...command, "--isolated", "--format", format]);
  }
}

await runAll([
  ["review", "fixtures/demo"],
  ["holes", "fixtures/demo"],
]);
saveCodeCache("quick");
await runAll([
  ["review", "all", "fixtures"],
  ["trust", "fixtures"],
  ["count", "loc", "fixtures/demo"],
]);
saveCodeCache("full");
