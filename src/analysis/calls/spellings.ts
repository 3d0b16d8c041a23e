/** One object for each path or name that steps spell, so that it is taken apart only once. */
import { firstSegment, lastSegment } from "./paths.js";
import type { FileSteps } from "./steps.js";
import type { Usages, UsagesOfName } from "./usage.js";

export interface Spelling {
  readonly path: string;
  readonly segments: readonly string[];
  readonly first: string;
  /** Those of the last segment. */
  readonly usages: UsagesOfName;
}

export class Spellings {
  private readonly byPath = new Map<string, Spelling>();
  private readonly byFile = new Map<FileSteps, (Spelling | undefined)[]>();

  constructor(private readonly usages: Usages) {}

  /** By the indexes of the file's names. The caller fills it as it goes. */
  tableOf(file: FileSteps): (Spelling | undefined)[] {
    let table = this.byFile.get(file);
    if (!table) this.byFile.set(file, (table = new Array<Spelling | undefined>(file.names.length).fill(undefined)));
    return table;
  }

  of(path: string): Spelling {
    let spelling = this.byPath.get(path);
    if (!spelling) {
      const usages = this.usages.named(lastSegment(path));
      this.byPath.set(path, (spelling = { path, segments: path.split("::"), first: firstSegment(path), usages }));
    }
    return spelling;
  }
}
