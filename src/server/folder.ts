/** One root that the editor works in: its project, kept in step with the disk. */
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Project } from "../project/project.js";
import { homeOf, type Home } from "../project/selection/home.js";
import { Disk } from "../workspace/files/disk.js";
import { WatchedDisk, type WatchListener } from "../workspace/files/watched.js";
import { leadsOut } from "../workspace/paths.js";

export class Folder {
  readonly disk: WatchedDisk;
  readonly project: Project;
  private readonly homes = new Map<string, Home>();

  /** `location` is absolute, and as the editor spells it, which may be through a link. */
  constructor(
    readonly location: string,
    listener: WatchListener,
  ) {
    this.disk = new WatchedDisk(new Disk(location), listener);
    this.project = new Project(this.disk);
  }

  homeOf(path: string): Home {
    const home = this.homes.get(path) ?? homeOf(this.disk, path);
    this.homes.set(path, home);
    return home;
  }

  uriOf(path: string): string {
    return pathToFileURL(leadsOut(path) ? this.disk.root.absolute(path) : join(this.location, path)).href;
  }

  /** Takes note of a change on disk: at an absolute path, or else anywhere. */
  refresh(changed?: string): void {
    this.homes.clear();
    this.disk.forget(changed);
    this.project.refresh(changed === undefined ? undefined : [changed]);
  }

  close(): void {
    this.disk.forget();
  }
}
