import { severityOfSite } from "../../features/holes/severity.js";
import { shortLine } from "../findings/short.js";
import { asLines } from "../terminal.js";
import type { HolesReport } from "./report.js";

export function holesShort({ files }: HolesReport): string {
  return asLines(
    files.flatMap(({ path, value }) =>
      value.sites.map((site) =>
        shortLine(
          { ...site, path, rule: site.kind, severity: severityOfSite(site) },
          site.waiver === undefined ? "" : " [waiver]",
        ),
      ),
    ),
  );
}
