/** Shows findings with one cause as one finding. Waivers and the baseline still apply to each of them. */
import { append } from "../common/append.js";
import type { Finding } from "./finding.js";

/** The first of each group stands for the others. Suppressed findings stay as they are. */
export function folded(findings: readonly Finding[]): Finding[] {
  const causeOf = ({ rule, cause, suppressed }: Finding): string | undefined =>
    cause && !suppressed ? `${rule} ${cause.key}` : undefined;
  const groups = new Map<string | undefined, Finding[]>();
  for (const finding of findings) if (causeOf(finding) !== undefined) append(groups, causeOf(finding), finding);
  return findings.flatMap((finding) => {
    const group = groups.get(causeOf(finding)) ?? [];
    if (!finding.cause || group.length < 2) return finding;
    const { message, help } = finding.cause;
    return finding === group[0] ? { ...finding, message, help, members: group } : [];
  });
}

export function unfolded(findings: readonly Finding[]): Finding[] {
  return findings.flatMap((finding) => finding.members ?? finding);
}
