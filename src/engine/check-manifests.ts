/** Runs the rules that look at a package's manifest alone. */
import type { Place } from "../semantic/place.js";
import { regionOf, type Finding } from "./finding.js";
import { severityOf, type Rule, type RuleSetting } from "./rule.js";
import type { Sources } from "./sources.js";

export function checkManifest(
  path: string,
  { cargo }: Place,
  rules: readonly Rule[],
  { settings, ignoresWaivers }: { readonly settings: readonly RuleSetting[]; readonly ignoresWaivers?: boolean },
  sources: Sources,
): Finding[] {
  if (cargo?.manifestPath !== path) return [];
  return rules.flatMap((rule) => {
    const setting = settings.find(({ id }) => id === rule.id);
    if (rule.scope !== "manifest" || !setting) return [];
    return rule.check(cargo).map((report): Finding => ({
      rule: rule.id,
      severity: severityOf(rule, setting, report),
      message: report.message,
      help: report.help ?? rule.help,
      path,
      item: "",
      start: report.start,
      end: report.end,
      ...regionOf(sources.lines(path), report),
      fix: undefined,
      assumption: report.assumption,
      ...(report.waiver === undefined || ignoresWaivers ? {} : { suppressed: { by: "waiver", reason: report.waiver } }),
    }));
  });
}
