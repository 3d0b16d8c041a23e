#!/usr/bin/env node
// CommonJS, by the package.json beside it: starting Node's ES module loader takes a sixth of a short run.
const { main } = require("../dist/loader.cjs");

// Should the work ever stop without an answer, that must not look like success.
process.exitCode = 2;
main(process.argv.slice(2)).then((status) => {
  process.exitCode = status;
  // Once all is written, this spares Node the freeing of its heap page by page.
  process.once("beforeExit", () => process.exit());
});
