import type { Axiom } from "../../features/axioms/classify.js";
import type { BroadcastImport } from "../../features/axioms/imports.js";
import type { Tier } from "../../features/axioms/tiers.js";
import type { Problem } from "../../common/problem.js";
import { numeral } from "../terminal.js";

export interface AxiomsFile {
  readonly path: string;
  readonly axioms: readonly Axiom[];
  readonly imports: readonly BroadcastImport[];
}

export interface AxiomsReport {
  readonly files: readonly AxiomsFile[];
  readonly projects: ReadonlyMap<string, readonly string[]> | undefined;
  /** How many files the user's exclusions left out. */
  readonly excluded: number;
  readonly problems: readonly Problem[];
}

/** The `admitted` ones are counted in their tiers too. `imports` is no part of `total`. */
export type AxiomTotals = Record<Tier | "total" | "admitted" | "imports", number>;

export function axiomTotals(files: readonly AxiomsFile[]): AxiomTotals {
  const totals = { numeric: 0, set: 0, machine: 0, total: 0, admitted: 0, imports: 0 };
  for (const { axioms, imports } of files) {
    for (const { tier } of axioms) totals[tier]++;
    totals.total += axioms.length;
    totals.admitted += axioms.filter(({ form }) => form === "admitted").length;
    totals.imports += imports.length;
  }
  return totals;
}

/** Says why `holes` counts fewer axioms, where it does. */
export function admittedNotice({ admitted }: AxiomTotals): string[] {
  const meaning =
    "a proof fn whose whole body is `admit()` or `assume(false)`, which `holes` and `trust` count as a hole";
  return admitted === 0 ? [] : [`${numeral(admitted)} admitted: ${meaning}`];
}

export function totalsByProject({ files, projects }: AxiomsReport): (AxiomTotals & { path: string })[] | undefined {
  if (!projects) return undefined;
  const byPath = new Map(files.map((file) => [file.path, file]));
  return Array.from(projects, ([path, members]) => ({
    path,
    ...axiomTotals(members.flatMap((member) => byPath.get(member) ?? [])),
  }));
}
