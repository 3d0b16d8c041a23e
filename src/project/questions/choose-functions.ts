/** From a name that the user wrote to functions of the trust graph. */
import { UsageError } from "../../common/problem.js";
import { suggestion } from "../../common/suggestion.js";
import { at, type TrustAnalysis } from "../../features/trust/model.js";
import { functionsNamed } from "../../features/trust/naming.js";
import type { LoadedCodebase } from "../codebase.js";

const MOST_CANDIDATES = 30;

type Scope = Pick<LoadedCodebase, "isTarget" | "problems">;

/**
 * At least one. Functions in the files that were asked about hide their namesakes elsewhere. `source` is the file in
 * which the name is written, if it is in one.
 */
export function chooseFunctions(analysis: TrustAnalysis, name: string, scope: Scope, source = ""): number[] {
  const { nodes } = analysis;
  const all = functionsNamed(analysis, name);
  const asked = all.filter((node) => scope.isTarget(at(nodes, node).path));
  if (all.length > 0) return asked.length > 0 ? asked : all;
  const names = new Set(analysis.functions.map((node) => at(nodes, node).name));
  const hint = suggestion(name.split("::").at(-1) ?? name, [...names]);
  // It may be in a file that could not be read.
  const causes = scope.problems
    .filter(({ severity }) => severity === "error")
    .map(({ path, message }) => `${path}: ${message}`);
  throw new UsageError(`no function is named \`${name}\`${hint}`, source, undefined, causes);
}

export function chooseFunction(analysis: TrustAnalysis, name: string, scope: Scope): number {
  const candidates = chooseFunctions(analysis, name, scope);
  if (candidates.length === 1) return at(candidates, 0);
  const listed = candidates.slice(0, MOST_CANDIDATES).map((node) => {
    const { fullName, path, line } = at(analysis.nodes, node);
    return `${fullName}  ${path}:${line}`;
  });
  const rest = candidates.length > listed.length ? [`and ${candidates.length - listed.length} more`] : [];
  const message = `\`${name}\` names ${candidates.length} functions; give more of its path, or FILE:LINE`;
  throw new UsageError(message, "", undefined, [...listed, ...rest]);
}
