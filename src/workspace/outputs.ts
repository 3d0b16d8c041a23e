/** Writes a run's reports and baselines, and refuses to write over any of its inputs. */
import { posix } from "node:path";
import { UsageError } from "../common/problem.js";
import type { FileSystem } from "./files/file-system.js";

/** Inputs by their name, whether or not this run reads them. */
const INPUT_NAMES: readonly (readonly [RegExp, string])[] = [
  [/\.rs$/i, "a source file"],
  [/^Cargo\.(?:toml|lock)$/i, "a manifest"],
  [/^proofsweep\.toml$/i, "a configuration"],
  [/^\.gitignore$/i, "an ignore file"],
];

export type InputRole = "a source file" | "a configuration" | "a query" | "a baseline" | "an input";

export class Outputs {
  private readonly inputs = new Map<string, InputRole>();

  constructor(private readonly disk: FileSystem) {}

  protect(path: string, role: InputRole): void {
    this.inputs.set(path, role);
  }

  /** Throws if writing to the path would replace an input. A baseline may replace one in the role `replaces`. */
  check(path: string, replaces?: InputRole): void {
    const { disk } = this;
    const real = disk.realPath(path);
    const names = [disk.root.relative(path), real].map((each) => posix.basename(each));
    const role =
      INPUT_NAMES.find(([pattern]) => names.some((name) => pattern.test(name)))?.[1] ??
      [...this.inputs].find(([input, role]) => role !== replaces && disk.realPath(input) === real)?.[1];
    if (role !== undefined) throw new UsageError(`is ${role}, so no output is written to it`, path);
  }

  async write(path: string, content: string): Promise<void> {
    this.check(path);
    (await import("./write.js")).writeOutput(this.disk.root.absolute(path), content, path);
  }
}
