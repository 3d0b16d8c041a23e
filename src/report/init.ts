/** What `init` writes and says. */
import { tomlValue } from "./rules.js";
import { asLines, counted, printable, type Style } from "./terminal.js";

export const DEFAULT_BASELINE = "proofsweep-baseline.json";

export function starterConfig(given: Readonly<Record<string, string | readonly string[] | undefined>>): string {
  return asLines([
    "version = 1",
    ...Object.entries(given).flatMap(([key, value]) => (value === undefined ? [] : `${key} = ${tomlValue(value)}`)),
    "",
    "# Findings recorded here do not count. Accept a new one with `proofsweep review --accept ITEM`.",
    `baseline = "${DEFAULT_BASELINE}"`,
    "",
    "# Most kinds of trust, such as `external_body`, are notes. This makes any new one fail.",
    'fail-on = "note"',
    "",
    "# More rules: `proofsweep rules` lists them.",
    '# extend-select = ["verus", "imports"]',
  ]);
}

export interface InitReport {
  readonly config: { readonly path: string; readonly isNew: boolean; readonly namesBaseline: boolean };
  readonly baseline: { readonly path: string; readonly isNew: boolean; readonly findings: number };
}

const SNIPPETS = {
  "With a plain git hook, run:": [
    String.raw`printf '#!/bin/sh\nexec proofsweep review --staged\n' > .git/hooks/pre-commit`,
    "chmod +x .git/hooks/pre-commit",
  ],
  "Or with pre-commit, add to .pre-commit-config.yaml:": [
    "repos:",
    "  - repo: local",
    "    hooks:",
    "      - id: proofsweep",
    "        name: proofsweep",
    "        entry: proofsweep review --force-exclude",
    "        language: system",
    "        types: [rust]",
    "        require_serial: true",
  ],
  "In a GitHub Actions job that has proofsweep installed, add the step:": ["- run: proofsweep review --format github"],
};

export function initText({ config, baseline }: InitReport, style: Style): string {
  const kept = (path: string): string => `Kept ${path}, which was already there.`;
  const said = [
    config.isNew ? `Wrote ${config.path}.` : kept(config.path),
    baseline.isNew
      ? `Wrote ${baseline.path}, with ${counted(baseline.findings, "known finding")}.`
      : kept(baseline.path),
    ...(config.namesBaseline ? [] : [`To use it, add to your configuration: baseline = ${tomlValue(baseline.path)}`]),
    "Commit both. From then on `proofsweep review` reports only what is new.",
  ];
  const snippets = Object.entries(SNIPPETS).flatMap(([heading, lines]) => [
    "",
    style.bold(heading),
    "",
    ...lines.map((line) => `    ${line}`),
  ]);
  return asLines([...said.map(printable), ...snippets]);
}
