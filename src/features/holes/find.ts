import type { SourceFile } from "../../syntax/source-file.js";
import { macroUses } from "./macro-uses.js";
import type { Site } from "./site.js";
import { placeSite, writtenSites } from "./written.js";

/** All of a file's sites, in source order. Use through `file.shared(findSites)`. */
export function findSites(file: SourceFile): Site[] {
  const written = file.shared(writtenSites);
  const uses = macroUses(file).map((use) => placeSite(file, use, use));
  return uses.length === 0 ? written : [...written, ...uses].sort((a, b) => a.start - b.start);
}
