/** Asks cargo about a project, and runs it there. */
import { dirname } from "node:path";
import * as v from "valibot";
import { TARGET_SCHEMA, type Target } from "../../features/compile/targets.js";
import { complaintOf, runProgram, type Finished } from "../program.js";

/** Its paths are absolute, as cargo gives them. */
export interface Package {
  readonly name: string;
  readonly directory: string;
  readonly manifestPath: string;
  /** The folder that rustc runs in, and that its messages' paths start from. */
  readonly workspaceRoot: string;
  readonly targets: readonly Target[];
}

const METADATA_SCHEMA = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({
    workspace_root: v.string(),
    packages: v.array(v.object({ name: v.string(), manifest_path: v.string(), targets: v.array(TARGET_SCHEMA) })),
  }),
);

/** Cargo and rustup take their configuration from the folder that they run in, so that is the project's. */
export function cargo(directory: string, args: readonly string[], env = {}, deadline?: number): Promise<Finished> {
  return runProgram("cargo", args, { cwd: directory, env: { CARGO_TERM_COLOR: "never", ...env }, deadline });
}

/** The members of the workspace that a folder with a `Cargo.toml` belongs to. The folder's path is absolute. */
export async function readWorkspace(
  directory: string,
  deadline?: number,
): Promise<{ packages: Package[] } | { failure: string }> {
  const finished = await cargo(directory, ["metadata", "--no-deps", "--format-version=1"], {}, deadline);
  if (!finished.succeeded) return { failure: complaintOf(finished) };
  const { success, output } = v.safeParse(METADATA_SCHEMA, finished.stdout);
  if (!success) return { failure: "the output of `cargo metadata` was not understood" };
  const packages = output.packages.map(({ name, manifest_path: manifestPath, targets }) => ({
    name,
    directory: dirname(manifestPath),
    manifestPath,
    workspaceRoot: output.workspace_root,
    targets: targets.filter(({ kind }) => kind !== "build"),
  }));
  return { packages };
}
