/** Reads vstd and the crates that it re-exports from a checkout of Verus. */
import { readFileSync, readdirSync } from "node:fs";
import { join, sep } from "node:path";
import { parse } from "smol-toml";
import { Codebase } from "../../src/semantic/codebase.js";
import { mentionsFact } from "../../src/semantic/imports/fact.js";
import { symbolsFact } from "../../src/semantic/symbols/fact.js";
import { SourceFile } from "../../src/syntax/source-file.js";

const FOLDERS = {
  vstd: "source/vstd",
  verus_builtin: "source/builtin/src",
  verus_builtin_macros: "source/builtin_macros/src",
  verus_state_machines_macros: "source/state_machines_macros/src",
};

/** An empty crate, which sees of the others only what any user does. */
export const USER_CRATE = "user";

export function versionIn(checkout: string): string {
  const manifest = join(checkout, FOLDERS.vstd, "Cargo.toml");
  const version = (parse(readFileSync(manifest, "utf8")).package as { version?: unknown } | undefined)?.version;
  if (typeof version !== "string") throw new Error(`${manifest} gives no version`);
  return version;
}

/** Each path starts with the name of its crate. */
export function sourcesIn(checkout: string): SourceFile[] {
  const sources = Object.entries(FOLDERS).flatMap(([crate, folder]) =>
    readdirSync(join(checkout, folder), { recursive: true, encoding: "utf8" })
      .filter((path) => path.endsWith(".rs"))
      .map(
        (path) =>
          new SourceFile(`${crate}/${path.replaceAll(sep, "/")}`, readFileSync(join(checkout, folder, path), "utf8")),
      ),
  );
  return [...sources, new SourceFile(`${USER_CRATE}/lib.rs`, "")].sort((a, b) => (a.path < b.path ? -1 : 1));
}

export function codebaseOf(sources: readonly SourceFile[]): Codebase {
  const files = sources.map((source) => {
    const facts = Object.fromEntries([symbolsFact, mentionsFact].map(({ name, collect }) => [name, collect(source)]));
    return { path: source.path, text: source.text, cargo: undefined, complete: true, facts };
  });
  return new Codebase({ files });
}
