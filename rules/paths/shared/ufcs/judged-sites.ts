/** What the two UFCS rules share: the sites with their verdicts, and the edit that shortens one. */
import type { CodebaseFile, CrateContext, Fact, Fix } from "../../../../src/rule-api.js";
import { ufcsFact, type UfcsSite } from "./sites.js";
import { codeMacrosFact } from "./unseen-code.js";
import { verdictsOf, type Verdict } from "./verdicts.js";

export const UFCS_FACTS: readonly Fact[] = [ufcsFact, codeMacrosFact];

export function sitesJudged(
  verdict: Verdict,
  { codebase, isTarget }: Pick<CrateContext<unknown>, "codebase" | "isTarget">,
): { file: CodebaseFile; site: UfcsSite }[] {
  return codebase.files
    .filter((file) => isTarget(file.path) && ufcsFact.name in file.facts)
    .flatMap((file) => codebase.fact(ufcsFact, file).map((site) => ({ file, site })))
    .filter(({ file, site }) => codebase.shared(verdictsOf).of(file, site) === verdict);
}

export function shortening({ start, qualifierEnd, replacement }: UfcsSite, safe: boolean): Fix | undefined {
  return replacement === undefined ? undefined : { safe, edits: [{ start, end: qualifierEnd, text: replacement }] };
}
