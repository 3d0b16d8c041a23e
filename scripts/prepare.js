// Builds dist/ when npm installs or packs the project. Prints nothing to stdout, which pre-commit reads as a file name.
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";

const quietly = { stdio: ["ignore", 2, 2] };
const node = (...args) => execFileSync(process.execPath, args, quietly);

// A global install from a git URL runs this without the development dependencies.
if (!existsSync("node_modules/esbuild")) {
  node(process.env.npm_execpath, "ci", "--ignore-scripts", "--global=false", "--include=dev", "--prefix", ".");
}
node("scripts/build.js");
node("node_modules/typescript/bin/tsc", "--project", "tsconfig.types.json");
