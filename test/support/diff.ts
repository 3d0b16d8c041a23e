// Compares two versions of a crate in this process, from source.
import { Project } from "../../src/project/project.js";
import { Disk } from "../../src/workspace/files/disk.js";
import { folder, manifest } from "./project.js";

export const verus = (code) => `use vstd::prelude::*;\nverus! {\n${code}\n}\n`;

/** A version is the code of `src/lib.rs` inside `verus!`, or a table of files. */
export function diffOf(old, now, options = {}) {
  const filesOf = (name, version) => {
    const files = {
      "Cargo.toml": manifest(),
      ...(typeof version === "string" ? { "src/lib.rs": verus(version) } : version),
    };
    return Object.entries(files).map(([path, text]) => [`${name}/${path}`, text]);
  };
  const root = folder(Object.fromEntries([...filesOf("old", old), ...filesOf("new", now)]));
  return new Project(new Disk(root)).diff({ old: "old", new: "new", jobs: 1, ...options });
}

/** A line for each entry. Those that fail the run start with `!`. */
export async function summaryOf(old, now, options) {
  const report = await diffOf(old, now, options);
  const lines = (entries, describe) => entries.map((each) => (each.grows && !each.allowed ? "!" : "") + describe(each));
  const names = (sites) => sites.map(({ item, certain }) => item + (certain ? "" : "?")).join(" ");
  return [
    ...lines(report.assumptions, ({ change, item, kind }) => `${change} ${item} ${kind}`),
    ...lines(report.definitions, ({ change, item, alters }) => `${change} ${item} under ${names(alters)}`),
    ...lines(report.unverified, ({ reason, functions }) => `${reason} ${functions.join(" ")}`),
    ...lines(report.waivers, ({ rules, item }) => `waiver ${rules.join()} ${item}`.trim()),
    ...lines(report.settings, ({ kind, details }) => `${kind} ${details.join("; ")}`),
    ...lines(report.theorems, ({ change, item, gained, lost, altered, definitions }) =>
      [
        `theorem ${change} ${item}`,
        ...Object.entries({ "+": gained, "-": lost, "~": altered }).flatMap(([sign, sites]) =>
          sites.length > 0 ? sign + names(sites) : [],
        ),
        ...definitions.map(({ name }) => `def:${name}`),
      ].join(" "),
    ),
    ...report.problems.map(({ severity, path }) => `${severity} ${path}`),
  ];
}
