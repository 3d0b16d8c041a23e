/** Has cargo emit the MIR of a project's own crates. */
import { randomUUID } from "node:crypto";
import { existsSync, mkdirSync, renameSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { readMessages } from "../../features/compile/messages.js";
import { requiredFeatureFlags, targetFlag, type Target } from "../../features/compile/targets.js";
import { UsageError, causeOf } from "../../common/problem.js";
import type { FileSystem } from "../files/file-system.js";
import { complaintOf, type Finished } from "../program.js";
import { MirStore } from "./mir-store.js";
import { cargo, readWorkspace, type Package } from "./run.js";

export interface MirOptions {
  /** Test code as well, which needs the development dependencies. */
  readonly tests: boolean;
  readonly clean: boolean;
  readonly cleanArtifacts: boolean;
  /** For each project, in milliseconds. */
  readonly timeLimit: number | undefined;
  readonly cargoFlags: readonly string[];
}

export interface MirResult {
  /** How many targets were compiled in this run. */
  readonly emitted: number;
  readonly failures: readonly string[];
}

/**
 * By default rustc shortens `std::vec::Vec` to `Vec`, which a crate's own `Vec` could not be told from; and in an
 * optimized profile it puts std's private helpers in place of the calls that were written.
 */
const RUSTC_FLAGS = ["-Ztrim-diagnostic-paths=no", "-Zinline-mir=no", "--cap-lints=allow"];

const TIMED_OUT = "cargo timed out";

/** A target that has its MIR is skipped, and one that fails stops no other. */
export async function emitMir(disk: FileSystem, project: string, options: MirOptions): Promise<MirResult> {
  let emitted = 0;
  const failures = new Set<string>();
  try {
    const directory = disk.root.absolute(disk.realPath(project));
    const deadline = options.timeLimit && Date.now() + options.timeLimit;
    const workspace = await readWorkspace(directory, deadline);
    if ("failure" in workspace) return { emitted, failures: [workspace.failure] };
    const store = new MirStore(disk, directory);
    if (options.clean) store.clear();
    store.open();
    const packages = workspace.packages.filter((each) => disk.root.contains(directory, each.directory));
    for (const owner of packages) {
      for (const target of owner.targets.filter((each) => isWanted(each, options))) {
        if (existsSync(store.pathOf(owner.name, target, options.tests))) continue;
        const isLate = deadline !== undefined && Date.now() >= deadline;
        const failure = isLate ? TIMED_OUT : await emitTarget(owner, target, store, options, deadline);
        if (failure === undefined) emitted++;
        else failures.add(failure);
      }
    }
    if (options.cleanArtifacts) store.removeBuildOutput();
  } catch (error) {
    if (error instanceof UsageError) throw error;
    failures.add(causeOf(error));
  }
  return { emitted, failures: [...failures] };
}

function isWanted({ kind }: Target, { tests }: MirOptions): boolean {
  return kind === "lib" || kind === "bin" || (tests && kind === "test");
}

async function emitTarget(
  owner: Package,
  target: Target,
  store: MirStore,
  { tests, cargoFlags }: MirOptions,
  deadline: number | undefined,
): Promise<string | undefined> {
  // Under a new name each time, half a file is never taken for MIR, and cargo never thinks the work is done.
  const partial = join(store.buildDirectory, `${randomUUID()}.mir`);
  const args = [
    "rustc",
    `--package=${owner.name}`,
    targetFlag(target),
    ...requiredFeatureFlags([target]),
    `--profile=${tests ? "test" : "check"}`,
    `--target-dir=${store.buildDirectory}`,
    "--message-format=json",
    ...cargoFlags,
    "--",
    // Relative, since rustc would split the folders above the project at any comma.
    `--emit=mir=${relative(owner.workspaceRoot, partial)}`,
    ...RUSTC_FLAGS,
  ];
  // This lets a stable rustc take `-Z` flags, for this one crate.
  const bootstrap = process.env.RUSTC_BOOTSTRAP === "1" ? "1" : target.name.replaceAll("-", "_");
  const finished = await cargo(owner.directory, args, { RUSTC_BOOTSTRAP: bootstrap }, deadline);
  if (finished.timedOut) return TIMED_OUT;
  if (!finished.succeeded) return firstError(finished);
  if (!existsSync(partial)) return `rustc emitted no MIR for \`${target.name}\``;
  const path = store.pathOf(owner.name, target, tests);
  mkdirSync(dirname(path), { recursive: true });
  renameSync(partial, path);
  return undefined;
}

function firstError(finished: Finished): string {
  const error = readMessages(finished.stdout).diagnostics.find(({ severity }) => severity === "error");
  const place = error?.places[0];
  return error && place ? `${place.path}:${place.line}: ${error.message}` : complaintOf(finished);
}
