/** Reads what cargo prints under `--message-format=json`. */
import * as v from "valibot";
import { TARGET_SCHEMA, type Target } from "./targets.js";

/** As rustc counts: from 1, with columns in code points, and a path from the workspace's root. */
export interface Place {
  readonly path: string;
  readonly line: number;
  readonly column: number;
  readonly endLine?: number;
  readonly endColumn?: number;
}

export interface Diagnostic {
  readonly code: string;
  readonly severity: "error" | "warning" | "note";
  readonly message: string;
  readonly help: string;
  /** Where it may be shown, best first: the place itself, the macro calls that led there, the target's root. */
  readonly places: readonly Place[];
  readonly related: readonly { readonly place: Place; readonly message: string }[];
}

interface RawSpan {
  readonly file_name: string;
  readonly line_start: number;
  readonly line_end: number;
  readonly column_start: number;
  readonly column_end: number;
  readonly is_primary: boolean;
  readonly label?: string | null | undefined;
  readonly suggested_replacement?: string | null | undefined;
  readonly expansion?: { readonly span: RawSpan } | null | undefined;
}

const SPAN_SCHEMA: v.GenericSchema<RawSpan> = v.object({
  file_name: v.string(),
  line_start: v.number(),
  line_end: v.number(),
  column_start: v.number(),
  column_end: v.number(),
  is_primary: v.boolean(),
  label: v.nullish(v.string()),
  suggested_replacement: v.nullish(v.string()),
  expansion: v.nullish(v.object({ span: v.lazy(() => SPAN_SCHEMA) })),
});
const NOTE_SCHEMA = v.object({ message: v.string(), level: v.string(), spans: v.array(SPAN_SCHEMA) });
const DIAGNOSTIC_SCHEMA = v.object({
  ...NOTE_SCHEMA.entries,
  code: v.nullish(v.object({ code: v.string() })),
  children: v.array(NOTE_SCHEMA),
});
const LINE_SCHEMA = v.pipe(
  v.string(),
  v.parseJson(),
  v.variant("reason", [
    v.object({ reason: v.literal("compiler-message"), target: TARGET_SCHEMA, message: DIAGNOSTIC_SCHEMA }),
    v.object({
      reason: v.literal("compiler-artifact"),
      manifest_path: v.string(),
      target: TARGET_SCHEMA,
      profile: v.object({ test: v.boolean() }),
    }),
  ]),
);

export interface Messages {
  readonly diagnostics: Diagnostic[];
  /** Each target that compiled or drew a message, dependencies included. */
  readonly targets: Target[];
  /** Those that were built as test programs. */
  readonly testPrograms: Target[];
}

const TALLY = /^(?:aborting due to |\d+ warnings? emitted)/;

export function readMessages(stdout: string): Messages {
  const messages: Messages = { diagnostics: [], targets: [], testPrograms: [] };
  for (const line of stdout.split("\n")) {
    // Procedural macros print here too, and cargo has other kinds of message.
    const { success, output } = v.safeParse(LINE_SCHEMA, line);
    if (!success) continue;
    messages.targets.push(output.target);
    if (output.reason === "compiler-artifact") {
      if (output.profile.test) messages.testPrograms.push(output.target);
    } else if (output.message.level !== "failure-note" && !TALLY.test(output.message.message)) {
      messages.diagnostics.push(diagnosticOf(output.message, output.target));
    }
  }
  return messages;
}

export function startOf(path: string): Place {
  return { path, line: 1, column: 1 };
}

export function onOneLine(text: string): string {
  return text
    .split("\n")
    .map((line) => line.trim())
    .filter((line) => line !== "")
    .join("; ");
}

function placeOf(span: RawSpan): Place {
  const { file_name: path, line_start: line, column_start: column, line_end: endLine, column_end: endColumn } = span;
  return { path, line, column, endLine, endColumn };
}

function diagnosticOf(raw: v.InferOutput<typeof DIAGNOSTIC_SCHEMA>, target: Target): Diagnostic {
  const primary = raw.spans.find((span) => span.is_primary);
  const label = primary?.label ?? "";
  const places: Place[] = [];
  for (let span = primary; span; span = span.expansion?.span) places.push(placeOf(span));
  const advice = raw.children.filter(({ level, spans }) => level === "help" || spans.length === 0);
  const labelled = raw.spans.flatMap((span) => (span !== primary && span.label ? { span, message: span.label } : []));
  const noted = raw.children
    .filter((child) => !advice.includes(child))
    .flatMap(({ message, spans }) => spans.slice(0, 1).map((span) => ({ span, message })));
  return {
    code: raw.code?.code ?? "rustc",
    severity: raw.level.startsWith("error") ? "error" : raw.level === "warning" ? "warning" : "note",
    message: onOneLine(raw.message.includes(label) ? raw.message : `${raw.message}: ${label}`),
    help: onOneLine(advice.map(adviceText).join("\n")),
    places: [...places, startOf(target.root)],
    related: [...labelled, ...noted].map(({ span, message }) => ({
      place: placeOf(span),
      message: onOneLine(message),
    })),
  };
}

function adviceText({ message, spans }: v.InferOutput<typeof NOTE_SCHEMA>): string {
  const replacement = spans.length === 1 ? spans[0]?.suggested_replacement?.trim() : undefined;
  return replacement ? `${message}: \`${replacement}\`` : message;
}
