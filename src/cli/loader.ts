/**
 * Loads the bundle through V8's code cache, which the build makes. Compiling it anew would double the time of a short
 * run. Node 22 has this built in; another V8 than the build's simply finds no cache.
 */
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";
import type * as Bundle from "./bundle.js";

type ModuleFunction = (module: { exports: unknown }, load: NodeJS.Require, filename: string) => void;

const filename = join(__dirname, "bundle.cjs");
const cacheFile = join(__dirname, `bundle.${process.arch}-${process.versions.v8}.cache`);
const script = new Script(`(function (module, require, __filename) {${readFileSync(filename, "utf8")}\n})`, {
  filename,
  cachedData: existsSync(cacheFile) ? readFileSync(cacheFile) : undefined,
});
const loaded = { exports: {} };
(script.runInThisContext() as ModuleFunction)(loaded, require, filename);

export const { main, runTask } = loaded.exports as typeof Bundle;

/** Saves the code of every function that has run so far. */
export function saveCodeCache(): void {
  writeFileSync(cacheFile, script.createCachedData());
}
