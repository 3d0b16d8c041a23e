/** Reads the text that `proofsweep holes` prints. */
import { Tally, numeralBefore, readNumeral, type Claim } from "./claim.js";

const FILE_HEADING = /^(clean {2}|holed {2}|axioms |incomplete )\S/;
const FILE_DETAILS = /: ((?:[\d,]+ (?:holes?|axioms?)(?:, )?){1,2})(?:[\d,]+ of [\d,]+ proof functions? holed)?$/;
const SITE = /^ {9}\S.*?:\d+:\d+ {2,}([a-z-]+)/;
const PROJECTS_HEADING = /^project +clean files +holed files/;
const PROJECT_COLUMNS = ["clean", "holed", "incomplete", "hole", "axiom"];
const FILE_TOTALS = /^Files {12}(\d.* holed.*)$/;
const SITE_TOTAL = /^(Hole|Axiom)s {11,12}([\d,]+)(?: \(.*\))?$/;
const KIND_TOTAL = /^ {19,}([\d,]+) {2}([a-z-]+)$/;
const LAST_LINE = "Sound, not holes ";

export function isHolesHeading(line: string): boolean {
  return FILE_HEADING.test(line) || PROJECTS_HEADING.test(line);
}

/** A log may hold several runs; each is counted by itself. */
export function holesClaims(lines: readonly string[]): Claim[] {
  const claims: Claim[] = [];
  let first = 0;
  lines.forEach((text, line) => {
    if (!text.startsWith(LAST_LINE)) return;
    addRun(lines, first, line, claims);
    first = line + 1;
  });
  return claims;
}

function addRun(lines: readonly string[], first: number, end: number, claims: Claim[]): void {
  const listed = new Tally();
  let byProject = false;
  for (let line = first; line < end; line++) {
    const text = lines[line] ?? "";
    const claim = (subject: string, stated: number, key: string): void =>
      void claims.push({ line, subject, stated, listed: listed.of(key) });
    const fileTotals = FILE_TOTALS.exec(text)?.[1];
    const [, sort, sites] = SITE_TOTAL.exec(text) ?? [];
    const [, ofKind, kind] = KIND_TOTAL.exec(text) ?? [];
    if (fileTotals !== undefined) {
      for (const status of ["clean", "holed", "incomplete"])
        claim(`${status} files`, numeralBefore(fileTotals, status), status);
    } else if (sort !== undefined) claim(`${sort.toLowerCase()}s`, readNumeral(sites), sort.toLowerCase());
    else if (kind !== undefined && !byProject) claim(`\`${kind}\` holes`, readNumeral(ofKind), `kind ${kind}`);
    else if (PROJECTS_HEADING.test(text)) byProject = true;
    else if (byProject && !listed.has("end of projects")) addProject(text, listed);
    else if (FILE_HEADING.test(text)) addFile(lines, line, listed, claims);
  }
}

function addProject(row: string, listed: Tally): void {
  if (row === "") listed.add("end of projects");
  const cells = row.split(/ {2,}/).slice(-7);
  PROJECT_COLUMNS.forEach((key, column) => {
    listed.add(key, readNumeral(cells[column]));
  });
}

function addFile(lines: readonly string[], line: number, listed: Tally, claims: Claim[]): void {
  const heading = lines[line] ?? "";
  listed.add(heading.slice(0, heading.indexOf(" ")));
  const own = new Tally();
  for (let row = line + 1; ; row++) {
    const kind = SITE.exec(lines[row] ?? "")?.[1];
    if (kind === undefined) break;
    own.add(kind === "axiom" ? "axiom" : "hole");
    listed.add(`kind ${kind}`);
  }
  const details = FILE_DETAILS.exec(heading)?.[1] ?? "";
  for (const sort of ["hole", "axiom"]) {
    listed.add(sort, own.of(sort));
    claims.push({ line, subject: `${sort}s`, stated: numeralBefore(details, sort), listed: own.of(sort) });
  }
}
