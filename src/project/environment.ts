import type { FileSystem } from "../workspace/files/file-system.js";
import type { Outputs } from "../workspace/outputs.js";
import type { Cache } from "./cache.js";

export interface Progress {
  readonly update: (done: number, total: number, detail?: string) => void;
  readonly clear: () => void;
}

/** What a front gives to the work that it asks for. */
export interface Environment {
  /** The working tree, with any texts that replace its files. Paths are relative to its root. */
  readonly disk: FileSystem;
  readonly outputs: Outputs;
  /** Starts to show the progress of an activity, once it has lasted `quietMs`. */
  readonly progress?: ((activity: string, quietMs?: number) => Progress) | undefined;
  /** What earlier questions worked out from the same working tree. */
  readonly cache?: Cache | undefined;
}
