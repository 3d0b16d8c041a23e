/** How a changed configuration lets more pass. */
import { isDeepStrictEqual } from "node:util";
import type { Loosening } from "../../features/diff/model.js";
import type { Renames } from "../../features/diff/renames.js";
import { SEVERITIES } from "../../engine/finding.js";
import type { RuleSetting } from "../../engine/rule.js";
import type { ConfigData } from "../../workspace/config/schema.js";
import type { Config } from "../config/configs.js";
import { Profiles } from "../config/rule-choice.js";
import { listedTheorems } from "../config/theorems.js";
import type { ConfigPair, ConfigPairs } from "./config-pairs.js";
import { isAboutTrust } from "./trust-rules.js";

type Found = Pick<Loosening, "message" | "details">;

const THRESHOLDS = ["never", ...SEVERITIES];
/** The keys whose effect is judged below, or in the baseline's entries. A change to any other key is reported. */
// prettier-ignore
const JUDGED_KEYS = new Set([
  "version", "preset", "include", "exclude", "wrappers", "waiver-phrases", "fail-on", "baseline", "select", "extend-select",
  "ignore", "rules", "overrides", "team-rules", "assume-wrappers", "trusted", "waivers", "fail-on-fixed", "groups",
]);

export function loosenedConfigs(pairs: ConfigPairs, mount: (path: string) => string, renames: Renames): Loosening[] {
  return pairs.all.flatMap((pair) => {
    const { old, now } = pair;
    if (isDeepStrictEqual(old.data, now.data) && mount(old.root) === now.root) return [];
    const place = { path: now.path ?? old.path ?? "", line: 1, start: 0, end: 0 };
    const found = [
      ...exclusions(pair, pairs),
      ...generalSettings(old, now),
      ...droppedTheorems(pair, renames),
      ...ruleSettings(pair, pairs),
    ];
    return found.map((each): Loosening => ({ kind: "config", ...place, ...each, grows: true }));
  });
}

function lacking<Value>(own: readonly Value[] = [], other: readonly Value[] = []): Value[] {
  return own.filter((value) => !other.some((each) => isDeepStrictEqual(value, each)));
}

function listing(message: string, details: readonly string[]): Found[] {
  return details.length > 0 ? [{ message, details }] : [];
}

/** A glob that matches nothing today still hides tomorrow's files. */
function exclusions({ old, now, paths }: ConfigPair, pairs: ConfigPairs): Found[] {
  const hidden = paths.filter((path) => now.excludes(path) && !old.excludes(pairs.unmount(path)));
  if (hidden.length > 0) return listing("more files are excluded", hidden);
  return [
    ...listing("`exclude` has new globs", lacking(now.data.exclude, old.data.exclude)),
    ...(now.data.include && !old.data.include ? listing("only some files are included", now.data.include) : []),
  ];
}

function droppedTheorems({ old, now }: ConfigPair, renames: Renames): Found[] {
  const listed = listedTheorems(now);
  const dropped = lacking(listedTheorems(old), listed).filter((name) => !listed.includes(renames.apply(name)));
  return listing("theorems are no longer listed", dropped);
}

function generalSettings(old: Config, now: Config): Found[] {
  const [was, is] = [old.data["fail-on"] ?? "warning", now.data["fail-on"] ?? "warning"];
  const keys = new Set([...Object.keys(old.data), ...Object.keys(now.data)] as (keyof ConfigData)[]);
  const others = [...keys].filter((key) => !JUDGED_KEYS.has(key) && !isDeepStrictEqual(old.data[key], now.data[key]));
  return [
    ...(THRESHOLDS.indexOf(is) < THRESHOLDS.indexOf(was)
      ? listing("`fail-on` lets more pass", [`${was} → ${is}`])
      : []),
    ...listing("new phrases waive holes", lacking(now.dialect.waiverPhrases, old.dialect.waiverPhrases)),
    ...listing("macros no longer count as holding Verus items", lacking(old.dialect.wrappers, now.dialect.wrappers)),
    ...listing("calls no longer count as assumptions", lacking(old.dialect.assumeWrappers, now.dialect.assumeWrappers)),
    ...listing("more files are declared trusted", lacking(now.data.trusted, old.data.trusted)),
    ...(old.data.waivers === false && now.data.waivers !== false ? listing("waivers count again", ["waivers"]) : []),
    ...(old.data["fail-on-fixed"] && !now.data["fail-on-fixed"]
      ? listing("closed holes may stay in the baseline", ["fail-on-fixed"])
      : []),
    ...listing("other settings changed", others),
  ];
}

function ruleSettings({ old, now, paths }: ConfigPair, pairs: ConfigPairs): Found[] {
  const profiles = new Profiles({}, [old, now]);
  const [off, lowered, changed] = [new Set<string>(), new Set<string>(), new Set<string>()];
  const compared = new Map<object, Set<object>>();
  for (const path of paths) {
    const [was, is] = [profiles.of({ path: pairs.unmount(path), config: old }), profiles.of({ path, config: now })];
    if (compared.get(was)?.has(is)) continue;
    compared.set(was, (compared.get(was) ?? new Set()).add(is));
    for (const before of was.settings) {
      const rule = profiles.rules.get(before.id);
      if (!rule || !isAboutTrust(rule)) continue;
      const after = is.settings.find(({ id }) => id === before.id);
      // A rule whose findings have severities of their own is at its most severe with no setting.
      const rankOf = ({ severity = rule.default ?? "error" }: RuleSetting): number => SEVERITIES.indexOf(severity);
      if (!after) off.add(before.id);
      else if (rankOf(after) > rankOf(before)) lowered.add(`${before.id}: ${after.severity ?? "its default"}`);
      if (after) for (const option of loosenedOptions(before, after)) changed.add(`${before.id}: ${option}`);
    }
  }
  return [
    ...listing("rules about trust are turned off, for some files or all", [...off]),
    ...listing("rules about trust are less severe", [...lowered]),
    ...listing("options of rules about trust changed", [...changed]),
  ];
}

/** Any change counts, except to the list of theorems, which is compared by itself. */
function loosenedOptions({ id, options }: RuleSetting, after: RuleSetting): string[] {
  const [was, is] = [options, after.options] as [Record<string, unknown>, Record<string, unknown>];
  return Object.keys({ ...was, ...is }).flatMap((key) => {
    if (id === "tainted-theorem" && key === "functions") return [];
    return isDeepStrictEqual(was[key], is[key]) ? [] : `${key} = ${JSON.stringify(is[key] ?? null)}`;
  });
}
