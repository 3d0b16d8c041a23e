import type { Preset } from "./preset.js";

/** The conventions of the APAS projects (Algorithms, Parallel and Sequential). */
export const APAS: Preset = {
  name: "APAS",
  exclude: ["attic"],
  waiverPhrases: ["accept hole"],
  rules: [],
  options: {},
};
