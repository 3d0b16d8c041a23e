/** What a run says about the state of its baseline. */
import type { Update } from "../../engine/baseline/update.js";
import { counted } from "../terminal.js";

export const STALE_BASELINE = "The review fails until --prune-baseline drops the fixed findings from the baseline.";

export function baselineNotices(
  path: string,
  { unstated, moved, accepted }: Pick<Update, "unstated" | "moved" | "accepted">,
  action: "compare" | "prune" | "write" | "accept",
): string[] {
  const notices: [count: number, text: string][] =
    action === "compare"
      ? [
          [
            unstated,
            `${path} has no statement for ${counted(unstated, "site")}, so a change to one goes unseen; --prune-baseline adds them.`,
          ],
          [moved, `${counted(moved, "known finding")} moved or changed name; --prune-baseline records that.`],
        ]
      : [
          [unstated, `${path} now has the statement of ${counted(unstated, "site")} that it knew only by place.`],
          [action === "accept" ? accepted : 0, `Accepted ${counted(accepted, "finding")}.`],
        ];
  return notices.flatMap(([count, text]) => (count > 0 ? text : []));
}

/** `baseline` is the file that the command line names, if it names one. */
export function newerRuleHelp(rule: string, baseline: string | undefined): string {
  const command = `proofsweep review --select ${rule} --write-baseline${baseline === undefined ? "" : ` ${baseline}`}`;
  return `This rule is newer than the baseline: \`${command}\` accepts its findings and no others`;
}
