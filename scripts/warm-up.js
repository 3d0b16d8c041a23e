// Runs common commands on the fixtures and saves the code that V8 compiled for them. See src/cli/loader.ts.
import { main, saveCodeCache } from "../dist/loader.cjs";

const TRUST = ["trust", "fixtures"];
/** Each cache also holds the code of those before it in its list. */
const SERIES = {
  quick: {
    quick: [
      ["review", "fixtures/demo"],
      ["holes", "fixtures/demo"],
    ],
    full: [["review", "all", "fixtures"], TRUST, ["count", "loc", "fixtures/demo"]],
  },
  trust: { trust: [TRUST] },
};

for (const [coverage, commands] of Object.entries(SERIES[process.argv[2]])) {
  for (const command of commands) {
    for (const format of ["text", "json"]) await main([...command, "--isolated", "--format", format]);
  }
  saveCodeCache(coverage);
}
