// Runs a TypeScript script of this project: node scripts/run.js FILE [ARGUMENT…]
import { build } from "esbuild";
import { basename, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { BUNDLE_OPTIONS } from "./bundle-options.js";

const [script] = process.argv.splice(2, 1);
const outfile = resolve(".cache", `${basename(script, ".ts")}.js`);
await build({ ...BUNDLE_OPTIONS, entryPoints: [script], outfile, packages: "external" });
await import(pathToFileURL(outfile).href);
