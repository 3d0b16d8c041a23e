/** SARIF 2.1.0, within the limits of GitHub code scanning. */
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import type * as Sarif from "sarif";
import manifest from "../../../../package.json" with { type: "json" };
import { hasErrors, type Problem } from "../../../common/problem.js";
import { SEVERITIES } from "../../../engine/finding.js";
import { jsonText } from "../../json.js";
import { numeral } from "../../terminal.js";
import type { FindingsReport, RuleDescription, Surroundings } from "../report.js";
import { ROOT_ID, ResultWriter, artifactLocation } from "./results.js";
import { limited, messageText, withBracesDoubled } from "./text.js";

export const GITHUB_LIMITS = { results: 25_000, gzippedBytes: 10_000_000 };
const MAX_DESCRIPTION = 1024;

export function findingsSarif(report: FindingsReport, surroundings: Surroundings, limits = GITHUB_LIMITS): string {
  const { findings, sources } = report;
  const rules = describedRules(report);
  const writer = new ResultWriter(
    sources,
    surroundings,
    rules.map(({ id }) => id),
    findings.some(({ suppressed }) => suppressed),
  );
  const results = findings.map((finding) => writer.write(finding));
  const worstFirst = [false, true].flatMap((isSuppressed) =>
    SEVERITIES.flatMap((severity) =>
      results.filter(({ level, suppressions }) => level === severity && Boolean(suppressions?.length) === isSuppressed),
    ),
  );
  for (let count = Math.min(results.length, limits.results); ; count = Math.floor(count * 0.8)) {
    const kept = new Set(worstFirst.slice(0, count));
    const message = `only the ${numeral(count)} most severe of ${numeral(results.length)} findings are in the SARIF log, since GitHub rejects a larger one`;
    const notices: Problem[] = count < results.length ? [{ path: "", severity: "warning", message }] : [];
    const text = jsonText(
      logOf(
        rules,
        results.filter((result) => kept.has(result)),
        [...report.problems, ...notices],
        surroundings,
      ),
    );
    const fits = Buffer.byteLength(text) <= limits.gzippedBytes || gzipSync(text).length <= limits.gzippedBytes;
    if (!fits && count > 0) continue;
    notices.forEach(surroundings.tell);
    return text;
  }
}

/** The rules that ran, and any that only a finding names. */
function describedRules({ rules, findings }: FindingsReport): RuleDescription[] {
  const byId = new Map(rules.map((rule) => [rule.id, rule]));
  for (const { rule: id, help } of findings) {
    if (!byId.has(id)) byId.set(id, { id, group: "other", summary: id, explanation: "", help });
  }
  return [...byId.values()];
}

function logOf(
  rules: readonly RuleDescription[],
  results: Sarif.Result[],
  problems: readonly Problem[],
  surroundings: Surroundings,
): Sarif.Log {
  const notifications = problems.map((problem) => notification(problem, surroundings));
  const run: Sarif.Run = {
    tool: { driver: { name: "proofsweep", semanticVersion: manifest.version, rules: rules.map(descriptor) } },
    invocations: [{ executionSuccessful: !hasErrors(problems), toolExecutionNotifications: notifications }],
    originalUriBaseIds: { [ROOT_ID]: { uri: pathToFileURL(`${surroundings.root}/`).href } },
    columnKind: "utf16CodeUnits",
    results,
  };
  return { $schema: "https://json.schemastore.org/sarif-2.1.0.json", version: "2.1.0", runs: [run] };
}

function descriptor({
  id,
  group,
  summary,
  explanation,
  help,
  default: level = "warning",
  example,
}: RuleDescription): Sarif.ReportingDescriptor {
  const advice = help === "" ? [] : [`What to do: ${help}.`];
  const prose = [summary, explanation.trim(), ...advice].filter((part) => part !== "");
  const code = example?.bad
    ? [`Reported:\n\n~~~rust\n${example.bad.trim()}\n~~~`, `Not reported:\n\n~~~rust\n${example.good.trim()}\n~~~`]
    : [];
  return {
    id,
    shortDescription: { text: limited(summary, MAX_DESCRIPTION) },
    fullDescription: {
      text: limited(`${summary} ${explanation.trim().split("\n\n", 1).join("")}`.trim(), MAX_DESCRIPTION),
    },
    help: {
      text: withBracesDoubled(prose.join("\n\n")),
      markdown: withBracesDoubled([...prose, ...code].join("\n\n")),
    },
    defaultConfiguration: { level },
    properties: { tags: [group], "problem.severity": level === "note" ? "recommendation" : level },
  };
}

function notification({ path, line, severity, message }: Problem, surroundings: Surroundings): Sarif.Notification {
  const notice: Sarif.Notification = {
    level: severity,
    message: { text: messageText(path === "" ? message : `${path}: ${message}`) },
  };
  if (path === "" || surroundings.pathOf(path) === "") return notice;
  const region = line === undefined ? {} : { region: { startLine: line } };
  return {
    ...notice,
    locations: [{ physicalLocation: { artifactLocation: artifactLocation(path, surroundings), ...region } }],
  };
}
