/** What a file is for, going by where it lies in its package. */
import { posix } from "node:path";
import * as v from "valibot";
import type { Place } from "../semantic/place.js";

/** Where a finding about a whole file is put. */
export const FILE_START = { start: 0, end: 0 };

export const exemptFilesOption = v.optional(
  v.pipe(v.array(v.string()), v.description("Globs of files that the rule skips.")),
  [],
);

export function stemOf({ packagePath }: Place): string {
  return posix.basename(packagePath, ".rs");
}

/** Whether the compiler or cargo dictates the file's name. */
export function hasFixedName(place: Place): boolean {
  return ["lib", "main", "mod"].includes(stemOf(place)) || place.packagePath === "build.rs";
}

export function isCrateRoot(place: Place): boolean {
  const { packagePath, cargo } = place;
  return (
    (hasFixedName(place) && stemOf(place) !== "mod") ||
    /^(?:src\/bin|tests|benches|examples)\/[^/]+$/.test(packagePath) ||
    (cargo?.targets.some(({ path }) => path === packagePath) ?? false)
  );
}

/** A module of the product itself: no crate root, and no part of a test, benchmark, example or extra binary. */
export function isProductModule(place: Place): boolean {
  return !/^(?:src\/bin|tests|benches|examples)\//.test(place.packagePath) && !isCrateRoot(place);
}
