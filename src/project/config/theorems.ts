import type { Config } from "./configs.js";

/** The theorems that `tainted-theorem` is given, whether or not it is selected. */
export function listedTheorems({ data }: Config): string[] {
  return [data, ...(data.overrides ?? [])]
    .flatMap(({ rules }) => rules?.["tainted-theorem"]?.functions ?? [])
    .filter((name) => typeof name === "string");
}
