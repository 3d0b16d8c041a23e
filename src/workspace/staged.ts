/** What a commit made now would hold. */
import { causeOf, type Problem } from "../analysis/problem.js";
import { decode } from "./decode.js";
import { isRustFile } from "./discover.js";
import { git, gitRecords, readBlobs } from "./git.js";
import { displayPath } from "./paths.js";

export interface Staged {
  /** The Rust files that the commit adds or changes, anywhere in the repository. */
  readonly changed: string[];
  /** The staged text of those, and of every other Rust file whose working copy differs. */
  readonly texts: Map<string, string>;
}

export function readStaged(problems: Problem[]): Staged {
  const top = git(["rev-parse", "--show-cdup"]).toString().trim();
  const fromTop = (path: string): string => displayPath(top + path);
  const differing = (...flags: string[]): string[] =>
    gitRecords(["diff", "--name-only", "-z", "--no-renames", "--no-relative", ...flags])
      .filter(isRustFile)
      .map(fromTop);
  const changed = new Set(differing("--cached", "--diff-filter=ACMT"));
  const wanted = new Set([...changed, ...differing()]);
  const entries = gitRecords(["ls-files", "--stage", "-z", "--full-name", "--", ":/*.rs"]).flatMap((record) => {
    const [, id, name] = /^100\d+ (\w+) 0\t(.*)$/s.exec(record) ?? [];
    return id !== undefined && name !== undefined && wanted.has(fromTop(name)) ? [{ id, path: fromTop(name) }] : [];
  });
  const texts = new Map<string, string>();
  readBlobs(entries.map(({ id }) => id)).forEach((bytes, index) => {
    const path = entries[index]?.path ?? "";
    try {
      texts.set(path, decode(bytes).text);
    } catch (error) {
      if (changed.has(path)) problems.push({ path, severity: "error", message: `cannot be read: ${causeOf(error)}` });
    }
  });
  return { changed: [...changed].filter((path) => texts.has(path)), texts };
}
