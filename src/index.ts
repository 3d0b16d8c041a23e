/** The library. Importing it changes nothing in the process, and nothing here writes a file. See docs/library.md. */
export { findHoles, type Hole, type HoleScan } from "./library/find-holes.js";
export type { DiffOptions, GuardOptions, ReviewOptions, SourceOptions, TrustOptions } from "./library/options.js";
export { Project } from "./library/project.js";
export type { DiffResult, GuardResult, HolesResult, ReviewResult, TrustResult } from "./library/project.js";
