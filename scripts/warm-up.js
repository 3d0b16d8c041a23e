// Runs the common commands on the demo and saves the code that V8 compiled for them. See src/cli/loader.ts.
import { main, saveCodeCache } from "../dist/loader.cjs";

for (const command of [["review"], ["review", "all"], ["holes"], ["trust"], ["count", "loc"]]) {
  for (const format of ["text", "json"]) await main([...command, "fixtures/demo", "--isolated", "--format", format]);
}
saveCodeCache();
