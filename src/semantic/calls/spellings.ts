/** One object for each path or name that steps spell, so that it is taken apart only once. */
import { firstSegment, lastSegment, segmentsOf } from "./paths.js";
import type { FileSteps, StepCursor } from "./steps.js";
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
  /** For the open file, by the indexes of its names. */
  private table: (Spelling | undefined)[] = [];

  constructor(private readonly usages: Usages) {}

  open(file: FileSteps): void {
    this.table = this.byFile.get(file) ?? new Array<Spelling | undefined>(file.names.length).fill(undefined);
    this.byFile.set(file, this.table);
  }

  /** The step must be one of the open file's. */
  at(step: StepCursor): Spelling {
    return (this.table[step.nameId] ??= this.of(step.name));
  }

  private of(path: string): Spelling {
    let spelling = this.byPath.get(path);
    if (!spelling) {
      const usages = this.usages.named(lastSegment(path));
      this.byPath.set(path, (spelling = { path, segments: segmentsOf(path), first: firstSegment(path), usages }));
    }
    return spelling;
  }
}
