/** Trust that is written in a package's manifest. */
import type { CargoPackage, TrustSetting } from "../../semantic/cargo-package.js";
import { waiverNamesOf, type SiteRecord } from "./records.js";
import { quote } from "./site.js";
import { statementFrom } from "./statement.js";

export function manifestSite(
  cargo: CargoPackage,
  { name, feature, waiver, start, end, line, column }: TrustSetting,
): SiteRecord {
  const kind = "manifest-trust";
  const when = feature === undefined ? "" : ` with the feature ${quote(feature)}`;
  const isWaived =
    waiver !== undefined && waiver.reason !== "" && waiver.names.some((each) => waiverNamesOf(kind).includes(each));
  const trust =
    name === "verify"
      ? ({
          message: `\`cargo verus\` verifies nothing in ${quote(cargo.name)}`,
          weight: "claim",
          isGrave: true,
        } as const)
      : ({ message: `vstd lets verified code panic${when}`, weight: "unchecked" } as const);
  return {
    kind,
    ...trust,
    trusts: true,
    statement: statementFrom([{ role: "code", text: name === "verify" ? "verify = false" : `vstd/${name}` }]),
    start,
    end,
    line,
    column,
    item: "",
    itemIndex: -1,
    waiver: isWaived ? waiver.reason : undefined,
  };
}

export function manifestSites(cargo: CargoPackage): SiteRecord[] {
  return cargo.trustSettings.map((setting) => manifestSite(cargo, setting));
}
