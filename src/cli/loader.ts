/**
 * Loads the bundle through V8's code cache, which the build makes. Compiling it anew would double the time of a short
 * run. Node 22 has this built in; another V8 than the build's simply finds no cache.
 */
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { Script } from "node:vm";
import { isMainThread } from "node:worker_threads";
import type * as Bundle from "./bundle.js";
import { tuneV8 } from "./tuning.js";

type ModuleFunction = (module: { exports: unknown }, require: NodeJS.Require, ...place: string[]) => void;

// Flags hold for the whole process, and a code cache only for the flags that it was made with.
if (isMainThread) tuneV8({ isServer: process.argv[2] === "server" });

const filename = join(__dirname, "bundle.cjs");
const bundle = readFileSync(filename);
// V8 compares only the length of the source, so it would run the old code of a bundle that was edited in place.
const hash = createHash("sha256").update(bundle).digest("hex").slice(0, 16);
const cacheFile = join(__dirname, `bundle.${hash}.${process.arch}-${process.versions.v8}.cache`);
const script = new Script(`(function (module, require, __filename, __dirname) {${bundle.toString()}\n})`, {
  filename,
  cachedData: existsSync(cacheFile) ? readFileSync(cacheFile) : undefined,
});
const loaded = { exports: {} };
(script.runInThisContext() as ModuleFunction)(loaded, createRequire(filename), filename, __dirname);

export const { main, runTask } = loaded.exports as typeof Bundle;

/** Saves the code of every function that has run so far. */
export function saveCodeCache(): void {
  writeFileSync(cacheFile, script.createCachedData());
}
