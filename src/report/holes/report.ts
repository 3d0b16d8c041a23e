import type { HoleInventory } from "../../features/holes/inventory.js";
import type { Problem } from "../../common/problem.js";
import { HOLE_KINDS, WEIGHTS, type SiteKind, type Weight } from "../../features/holes/site.js";
import type { Groups } from "../groups.js";

export interface HolesFile {
  readonly path: string;
  readonly value: HoleInventory;
  readonly complete: boolean;
}

export interface HolesReport {
  /** Every file, those that could not be read included. */
  readonly files: readonly HolesFile[];
  /** How many files the user's exclusions left out. */
  readonly excluded: number;
  readonly problems: readonly Problem[];
  readonly projects: ReadonlyMap<string, readonly string[]> | undefined;
  readonly groups?: Groups | undefined;
}

export type FileStatus = "clean" | "holed" | "axioms" | "incomplete";

export function statusOf({ value: { sites }, complete }: HolesFile): FileStatus {
  if (!complete) return "incomplete";
  if (sites.length === 0) return "clean";
  return sites.some(({ kind }) => kind !== "axiom") ? "holed" : "axioms";
}

export interface HoleTotals {
  readonly files: Record<FileStatus, number>;
  readonly holes: number;
  /** Holes only. */
  readonly kinds: Partial<Record<SiteKind, number>>;
  readonly axioms: number;
  /** Holes and axioms. */
  readonly weights: Partial<Record<Weight, number>>;
  readonly waived: number;
  readonly proofFunctions: { readonly clean: number; readonly holed: number };
  readonly opaque: number;
  readonly uninterp: number;
}

export function totalsOf(files: readonly HolesFile[]): HoleTotals {
  const sites = files.flatMap(({ value }) => value.sites);
  const sum = (count: (inventory: HoleInventory) => number): number =>
    files.reduce((total, { value }) => total + count(value), 0);
  const ofKind = (wanted: SiteKind): number => sites.filter(({ kind }) => kind === wanted).length;
  const statuses = { clean: 0, holed: 0, axioms: 0, incomplete: 0 };
  for (const file of files) statuses[statusOf(file)]++;
  // A function in a file that was read in part may have lost its end, hole and all.
  const cleanProofs = files.reduce((total, { value, complete }) => total + (complete ? value.cleanProofs : 0), 0);
  return {
    files: statuses,
    holes: sites.length - ofKind("axiom"),
    kinds: Object.fromEntries(HOLE_KINDS.map((kind) => [kind, ofKind(kind)])),
    axioms: ofKind("axiom"),
    weights: Object.fromEntries(
      WEIGHTS.map((wanted) => [wanted, sites.filter(({ weight }) => weight === wanted).length]),
    ),
    waived: sites.filter(({ waiver }) => waiver !== undefined).length,
    proofFunctions: { clean: cleanProofs, holed: sum(({ holedProofs }) => holedProofs) },
    opaque: sum(({ opaque }) => opaque),
    uninterp: sum(({ uninterp }) => uninterp),
  };
}

export function projectTotals({ files, projects }: HolesReport): [string, HoleTotals][] | undefined {
  const byPath = new Map(files.map((file) => [file.path, file]));
  return (
    projects &&
    [...projects].map(([project, paths]) => [project, totalsOf(paths.flatMap((path) => byPath.get(path) ?? []))])
  );
}
