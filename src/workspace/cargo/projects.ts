import { compareText, type Problem } from "../../common/problem.js";
import { MANIFEST } from "../crates/manifests.js";
import type { FileSystem } from "../files/file-system.js";
import { listFolder } from "../walk.js";

/** The outermost folders at or below `start` that hold a manifest, sorted. Hidden folders and links are skipped. */
export function findProjects(disk: FileSystem, start: string, problems: Problem[]): string[] {
  const projects: string[] = [];
  const pending = [start];
  for (let directory = pending.pop(); directory !== undefined; directory = pending.pop()) {
    const entries = listFolder(disk, directory, problems);
    if (entries.some(({ name }) => name === MANIFEST)) {
      projects.push(directory);
      continue;
    }
    for (const { name, kind } of entries)
      if (kind === "folder" && !name.startsWith(".")) pending.push(disk.root.child(directory, name));
  }
  return projects.sort(compareText);
}
