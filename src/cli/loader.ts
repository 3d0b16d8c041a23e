/**
 * Loads the bundle through V8's code cache, which the build makes. Compiling it anew would double the time of a short
 * run. Node 22 has this built in; another V8 than the build's simply finds no cache.
 */
import { isAscii } from "node:buffer";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { Script } from "node:vm";
import { isMainThread } from "node:worker_threads";
import type * as Bundle from "./bundle.js";
import { tuneForShortRun } from "./tuning.js";

type ModuleFunction = (module: { exports: unknown }, load: (name: string) => unknown, ...place: string[]) => void;

// Flags hold for the whole process, and a code cache only for the flags that it was made with.
if (isMainThread) tuneForShortRun();

/** Most runs use none of these, and loading them takes a fifth of a short one. */
const SELDOM_USED = new Set(["node:child_process", "node:crypto", "node:stream/consumers", "node:zlib"]);
const requireHere = createRequire(__filename);

function load(name: string): unknown {
  if (!SELDOM_USED.has(name)) return requireHere(name);
  return new Proxy({}, { get: (_, key): unknown => Reflect.get(requireHere(name) as object, key) });
}

/** A cache is read whole, so the runs that must start quickly have smaller ones. Each serves any run. */
type Coverage = "quick" | "trust" | "full";

function cacheFileOf(coverage: Coverage): string {
  return join(__dirname, `bundle.${coverage}.${process.arch}-${process.versions.v8}.cache`);
}

const filename = join(__dirname, "bundle.cjs");
const [, , command, ...words] = process.argv;
const isQuick = (command === "holes" || command === "review") && !words.includes("all");
const cacheFile = cacheFileOf(isQuick ? "quick" : command === "trust" ? "trust" : "full");
const bytes = readFileSync(filename);
const source = bytes.toString(isAscii(bytes) ? "latin1" : "utf8");
const script = new Script(`(function (module, require, __filename, __dirname) {${source}\n})`, {
  filename,
  cachedData: existsSync(cacheFile) ? readFileSync(cacheFile) : undefined,
});
const loaded = { exports: {} };
(script.runInThisContext() as ModuleFunction)(loaded, load, filename, __dirname);

export const { main, runTask } = loaded.exports as typeof Bundle;

/** Saves the code of every function that has run so far. */
export function saveCodeCache(coverage: Coverage): void {
  writeFileSync(cacheFileOf(coverage), script.createCachedData());
}
