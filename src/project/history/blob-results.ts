/** A task's results by blob, so that a file is parsed once however many commits and paths have it. */
import { DialectChanges } from "../../features/holes/dialect-changes.js";
import type { Dialect } from "../../syntax/dialect.js";
import type { Revision } from "../../workspace/git/history.js";
import { runTask, scanOf } from "../scan/scan.js";
import type { SourceInput, SourceResult, SourceTask } from "../scan/source-task.js";
import { attempt, type Attempt } from "../scan/task.js";
import type { Reader } from "../selection/crates.js";
import type { Selection } from "../selection/selection.js";

interface Kept<Value> {
  /** The latest dialect under which the outcome is known to hold. */
  dialect: Dialect;
  readonly outcome: Attempt<SourceResult<Value>>;
}

export class BlobResults<Value> {
  private readonly kept = new Map<string, Kept<Value>[]>();

  /** The task's result must not depend on a file's path. */
  constructor(private readonly task: SourceTask<undefined, Value>) {}

  readerOf({ fileSystem, dialectOf, jobs }: Selection, { blobAt }: Revision): Reader<Value> {
    const changes = new DialectChanges();
    const lookUp = ({ path, dialect }: SourceInput): Kept<Value>["outcome"] | undefined => {
      const textOf = (): string | undefined => {
        const read = attempt(() => fileSystem.read(path).text);
        return "result" in read ? read.result : undefined;
      };
      const found = this.kept
        .get(blobAt(path) ?? "")
        ?.findLast((each) => !changes.mayAffect(each.dialect, dialect, textOf));
      if (found) found.dialect = dialect;
      return found?.outcome;
    };
    return async (files) => {
      const inputs = files.map((file) => ({ path: file.path, dialect: dialectOf(file) }));
      const known = inputs.map(lookUp);
      const missing = inputs.filter((_, index) => !known[index]);
      const fresh = (await runTask(this.task, missing, undefined, { fileSystem, jobs })).values();
      const outcomes = inputs.map(({ path, dialect }, index) => {
        const outcome = known[index] ?? fresh.next().value ?? { failure: "no result came back" };
        const blob = known[index] ? undefined : blobAt(path);
        if (blob !== undefined) this.kept.set(blob, [...(this.kept.get(blob)?.slice(-1) ?? []), { dialect, outcome }]);
        return outcome;
      });
      return scanOf(inputs, outcomes);
    };
  }
}
