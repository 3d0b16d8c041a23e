import { createReadStream } from "node:fs";
import { createInterface } from "node:readline";
import { UsageReader, type Usage } from "../../../features/stdlib/mir-usage.js";
import type { MirFile } from "../../../workspace/cargo/mir-store.js";
import { defineTask } from "../task.js";

const HEADING = "// WARNING: This output format is intended for human consumers only";

/** One file of MIR can take gigabytes, so it is never held whole. */
export default defineTask("mir", async ({ path, hasFullPaths }: MirFile, _params: undefined): Promise<Usage> => {
  const reader = new UsageReader(hasFullPaths);
  const input = createReadStream(path, "utf8");
  let isMir = false;
  let last = "";
  try {
    for await (const line of createInterface({ input, crlfDelay: Infinity })) {
      isMir ||= line === HEADING;
      if (!isMir) break;
      if (line !== "") last = line;
      reader.read(line);
    }
  } finally {
    input.destroy();
  }
  if (!isMir) throw new Error("it is not MIR from rustc");
  if (last.startsWith(" ") || last.endsWith("{")) throw new Error("it stops in the middle of an item");
  return reader.usage;
});
