import type { Problem } from "../common/problem.js";
import type { Region } from "../engine/finding.js";
import { jsonDocument } from "./json.js";
import { asLines, counted, omissionsNotice, numeral, printable, type Style } from "./terminal.js";

export interface ParseReport {
  readonly show: "tree" | "erased" | "errors";
  readonly files: readonly {
    readonly path: string;
    readonly value: { readonly errors: readonly Region[]; readonly shown: string | undefined };
  }[];
  /** How many files the user's exclusions left out. */
  readonly excluded: number;
  readonly problems: readonly Problem[];
}

export function renderParse(report: ParseReport, format: string, style: Style): string {
  const { show, files, problems } = report;
  if (format === "json") {
    const listed = files.map(({ path, value: { errors, shown } }) => ({
      path,
      errors,
      ...(show === "errors" ? {} : { [show]: shown }),
    }));
    return jsonDocument({ files: listed }, problems);
  }
  const errorLines = ({ path, value }: ParseReport["files"][number]): string[] =>
    value.errors.map(({ line, column }) =>
      printable(`${path}:${String(line)}:${String(column)}: warning[parse]: the Rust grammar cannot parse this`),
    );
  if (format === "short") return asLines(files.flatMap(errorLines));
  const listing = files.flatMap((file) => {
    const shown = file.value.shown?.split(/\r?\n/).map((line) => printable(line).trimEnd());
    return [...(shown ? [style.bold(printable(file.path)), ...shown] : []), ...errorLines(file)];
  });
  const broken = files.filter(({ value }) => value.errors.length > 0).length;
  return asLines([
    ...listing,
    `${numeral(broken)} of ${counted(files.length, "file")} with errors in the tree.`,
    ...omissionsNotice(report, style),
  ]);
}
