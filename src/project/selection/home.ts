/** What must be selected beside one file for its names to resolve as they do in a run on the whole project. */
import { posix } from "node:path";
import { fileRequestsOf } from "../../semantic/names/file-requests.js";
import { PLAIN_DIALECT } from "../../syntax/dialect.js";
import { homeFinder } from "../../workspace/crates/crate-files.js";
import { Manifests } from "../../workspace/crates/manifests.js";
import type { FileSystem } from "../../workspace/files/file-system.js";
import { directoryOf, leadsOut } from "../../workspace/paths.js";
import { isRustFile, listFolder } from "../../workspace/walk.js";
import { openSource } from "../scan/source-task.js";
import { attempt } from "../scan/task.js";

export interface Home {
  /** The folder of the file's crate, or the file itself if it stands alone. */
  readonly path: string;
  /** The crate's root, where that has no manifest or usual name by which a run would find it. */
  readonly roots: readonly string[];
}

export function homeOf(files: FileSystem, path: string): Home {
  const folder = homeFinder(new Manifests(files, []))(directoryOf(path));
  if (folder !== undefined) return { path: folder, roots: [] };
  const ancestry = new Set([path]);
  // A set's iterator also visits what is added on the way.
  for (const each of ancestry) ancestry.add(declarerOf(files, each) ?? each);
  const root = [...ancestry].at(-1) ?? path;
  const isAlone = root === path && modulesIn(files, path, "mod").length === 0;
  return isAlone ? { path, roots: [] } : { path: directoryOf(root), roots: [root] };
}

/** A file beside or above this one that has a `mod` item of its name. */
function declarerOf(files: FileSystem, path: string): string | undefined {
  const module = path.replace(/(?:\/mod)?\.rs$/, "");
  const name = posix.basename(module);
  const folder = directoryOf(module);
  if (leadsOut(folder)) return undefined;
  const siblings = listFolder(files, folder, []).map((entry) => files.root.child(folder, entry.name));
  return [`${folder}.rs`, ...siblings].find(
    (each) => each !== path && isRustFile(each) && modulesIn(files, each, name).includes(name),
  );
}

/** The modules that a file loads from other files. Only a file that holds `word` is parsed. */
function modulesIn(files: FileSystem, path: string, word: string): string[] {
  const outcome = attempt(() => {
    const { text } = files.read(path);
    return text.includes(word) ? openSource({ path, text, dialect: PLAIN_DIALECT }).shared(fileRequestsOf) : [];
  });
  return "result" in outcome ? outcome.result.flatMap((request) => (request.kind === "mod" ? request.name : [])) : [];
}
