import { findSites } from "../features/holes/find.js";
import { severityOfSite } from "../features/holes/severity.js";
import type { Site, SiteKind } from "../features/holes/site.js";
import { hasSignature } from "./baseline/statements.js";
import type { Assumption } from "./finding.js";
import { statementOf } from "../features/holes/statement.js";
import type { SourceFile } from "../syntax/source-file.js";
import { fileRule, type Rule, type RuleInfo } from "./rule.js";

interface SiteRule extends Pick<RuleInfo, "summary" | "explanation" | "help" | "example"> {
  readonly id: SiteKind;
  /** Advice for the sites that the usual `help` does not fit. */
  readonly helpFor?: (site: Site) => string | undefined;
}

/** A rule of the `holes` group: it reports the trust sites of its own kind. */
export function siteRule({ helpFor, ...info }: SiteRule): Rule {
  return fileRule({
    ...info,
    group: "holes",
    default: severityOfSite({ kind: info.id }),
    check({ file, report }) {
      for (const site of file.shared(findSites)) {
        if (site.kind !== info.id) continue;
        report({
          start: site.start,
          end: site.end,
          message: site.message,
          severity: severityOfSite(site),
          help: helpFor?.(site),
          assumption: assumptionOf(file, site),
        });
      }
    },
  });
}

function assumptionOf(file: SourceFile, site: Site): Assumption {
  const { item, weight } = site;
  const statement = statementOf(file, site).parts;
  const enclosing =
    item?.kind === "fn" && !hasSignature(statement)
      ? statementOf(file, { source: { kind: "contract", item }, token: item.first }).parts
      : undefined;
  return { statement, isClaim: weight === "claim", enclosing };
}

/** Example code inside `verus!`. */
export function inVerus(code: string): string {
  return `verus! {\n${code.trim()}\n}\n`;
}
