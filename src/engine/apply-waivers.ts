/** Marks the findings that a waiver covers, and finds the waivers that do nothing. */
import { WaiverIndex, type Waiver } from "../syntax/waivers.js";
import type { Range } from "../syntax/tokens.js";
import type { Catalog } from "./catalog.js";
import { regionOf, type Finding } from "./finding.js";
import { severityOf, type Rule, type RuleSetting } from "./rule.js";
import type { Sources } from "./sources.js";

export interface WaivedFile {
  readonly path: string;
  readonly waivers: readonly Waiver[];
  readonly findings: readonly Finding[];
  readonly settings: readonly RuleSetting[];
  readonly catalog: Catalog;
  /** False if some rule may have missed something, so that an idle waiver proves nothing. */
  readonly complete: boolean;
  readonly ignoresWaivers: boolean;
}

interface Complaint {
  readonly message: string;
  readonly help?: string;
  readonly isRemovable: boolean;
}

const IGNORED_WAIVER = "Its waiver counts for nothing here: only the baseline can permit it";

export function applyWaivers(file: WaivedFile, sources: Sources): Finding[] {
  const { catalog } = file;
  const index = new WaiverIndex(file.waivers);
  const used = new Map<Waiver, Set<string>>();
  const waive = (finding: Finding): Finding => {
    const rule = catalog.rule(finding.rule);
    const names = rule ? catalog.namesOf(rule) : [];
    const waiver = index.find(finding.start, names, rule?.group === "holes");
    if (!waiver) return finding;
    if (file.ignoresWaivers) return { ...finding, help: `${finding.help}. ${IGNORED_WAIVER}` };
    used.set(waiver, new Set([...(used.get(waiver) ?? []), ...names]));
    return { ...finding, fix: undefined, suppressed: { by: "waiver", reason: waiver.reason } };
  };
  const findings = file.findings.map(waive);

  const auditor = catalog.rules.find((rule) => rule.scope === "engine");
  const setting = file.settings.find(({ id }) => id === auditor?.id);
  if (!auditor || !setting || file.ignoresWaivers) return findings;
  const complaints = file.waivers.flatMap((waiver) => {
    const complaint = waiver.isPhrase ? undefined : audit(waiver, used.get(waiver), file, auditor);
    return complaint ? [toFinding(file.path, sources, waiver, complaint, auditor, setting)] : [];
  });
  return [...findings, ...complaints.map(waive)];
}

function audit(
  waiver: Waiver,
  usedNames: Set<string> | undefined,
  file: WaivedFile,
  auditor: Rule,
): Complaint | undefined {
  const { catalog } = file;
  if (waiver.names.length === 0) {
    return {
      message: "this waiver cannot be read",
      help: "write `proofsweep: allow(RULE) -- reason`",
      isRemovable: false,
    };
  }
  const unknown = waiver.names.find((name) => !catalog.knows(name));
  if (unknown !== undefined)
    return { message: catalog.unknownName(unknown), help: "correct the name", isRemovable: false };
  const idle = waiver.names.filter((name) => !usedNames?.has(name));
  if (waiver.reason === "" && idle.some((name) => catalog.expand(name).every((rule) => rule.group === "holes"))) {
    return {
      message: "a hole's waiver needs a reason, so this one waives nothing",
      help: "end it with ` -- why this can be trusted`",
      isRemovable: false,
    };
  }
  // A waiver for a rule that did not run may well be needed when it does.
  const ran = (rule: Rule): boolean => rule !== auditor && file.settings.some(({ id }) => id === rule.id);
  const unused = idle.filter((name) => file.complete && catalog.expand(name).every(ran));
  if (unused.length === 0) return undefined;
  const listed = unused.map((name) => `\`${name}\``).join(", ");
  return { message: `this waiver waives no ${listed} finding`, isRemovable: unused.length === waiver.names.length };
}

function toFinding(
  path: string,
  sources: Sources,
  { comment }: Waiver,
  complaint: Complaint,
  rule: Rule,
  setting: RuleSetting,
): Finding {
  const removal = { ...withSurroundingSpace(sources, path, comment), text: "", discards: true };
  return {
    rule: rule.id,
    severity: severityOf(rule, setting, {}),
    message: complaint.message,
    help: complaint.help ?? rule.help,
    path,
    item: "",
    start: comment.start,
    end: comment.end,
    ...regionOf(sources.lines(path), comment),
    fix: complaint.isRemovable ? { safe: true, edits: [removal] } : undefined,
  };
}

/** The whole line where the comment stands alone, and the space before it where it ends a line. */
function withSurroundingSpace(sources: Sources, path: string, comment: Range): Range {
  const [text, lines] = [sources.text(path), sources.lines(path)];
  const [first, last] = [lines.lineOf(comment.start), lines.lineOf(comment.end)];
  const before = text.slice(lines.start(first), comment.start);
  const endsLine = text.slice(comment.end, lines.end(last)).trim() === "";
  if (endsLine && before.trim() === "") return { start: lines.start(first), end: lines.start(last + 1) };
  if (endsLine) return { start: lines.start(first) + before.trimEnd().length, end: lines.end(last) };
  // Between two words the comment is all that parts them, so there the space stays.
  return /\s/.test(text.charAt(comment.end)) && /(?:^|\s)$/.test(before)
    ? { start: comment.start, end: comment.end + 1 }
    : comment;
}
