import * as v from "valibot";
import { wordsOf } from "../../../src/rule-api.js";

export function listOption(description: string, values: string[]) {
  return v.optional(v.pipe(v.array(v.string()), v.description(description)), values);
}

export const PARALLEL_OPTIONS = {
  "parallel-markers": listOption("Words that mark a file or folder name as multi-threaded, in any case style.", ["mt"]),
  "extra-primitives": listOption(
    "Further functions, methods and macros that start parallel work, by name or path.",
    [],
  ),
};

/** Whole words only: `QueueMt.rs` and `mt/queue.rs` have the marker `mt`, and `fmt.rs` has not. */
export function hasMarker(name: string, markers: readonly string[]): boolean {
  const words = wordsOf(name).map((word) => word.toLowerCase());
  return markers.some((marker) => words.includes(marker.toLowerCase()));
}
