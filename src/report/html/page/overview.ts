/** The totals, the lines by folder, the axioms and the problems. */
import { TIERS, type Tier } from "../../../features/axioms/tiers.js";
import type { Problem } from "../../../common/problem.js";
import { STATUSES, type Status } from "../../../features/trust/model.js";
import type { Folder, PageAxiom } from "../model.js";
import { bar, button, counted, element, note, numeral, place, section, tag, type Child } from "./dom.js";
import type { PageGraph } from "./graph.js";
import { Table, type Column } from "./table.js";

export const MEANINGS: Record<Status, string> = {
  clean: "Rests on no site that was read",
  holed: "Has a site of its own",
  tainted: "Rests on a site",
  "possibly-tainted": "May rest on a site",
  unverified: "Verus does not look at it",
};

export function totalsSection({ nodes, outsideCrates }: PageGraph, onChoose: (status: Status) => void): HTMLElement {
  const functions = nodes.filter(({ isListed }) => isListed);
  const counts = STATUSES.map((each) => [each, functions.filter(({ status }) => status === each).length] as const);
  const tiles = counts.map(([status, count]) => {
    const share = functions.length === 0 ? "" : `${((100 * count) / functions.length).toFixed(1)}%`;
    const tile = button(
      tag(status),
      () => {
        onChoose(status);
      },
      { class: "tile" },
    );
    tile.append(element("span", {}, element("strong", {}, numeral(count)), " ", note(share)), note(MEANINGS[status]));
    return tile;
  });
  const outside = outsideCrates.length > 0 && `Also trusted, and not read: ${outsideCrates.join(", ")}.`;
  return section(
    "totals",
    counted(functions.length, "function"),
    bar(counts, functions.length),
    element("div", { class: "tiles" }, ...tiles),
    outside && element("p", { class: "note" }, outside),
  );
}

const LINE_KINDS = ["spec", "proof", "exec", "rust"] as const;

export function foldersSection(folders: readonly Folder[]): HTMLElement {
  const sizeOf = (folder: Folder): number => LINE_KINDS.reduce((sum, kind) => sum + folder[kind], 0);
  const rows = folders.toSorted((a, b) => sizeOf(b) - sizeOf(a));
  const largest = rows[0] ? sizeOf(rows[0]) : 0;
  const columns: Column<Folder>[] = [
    { title: "Folder", key: ({ path }) => path, cell: (folder) => [place(folder)] },
    {
      title: "Share",
      cell: (folder) => [
        bar(
          LINE_KINDS.map((kind) => [kind, folder[kind]]),
          largest,
        ),
      ],
    },
    ...LINE_KINDS.map((kind) => countColumn<Folder>(kind, (folder) => folder[kind])),
    countColumn("All", sizeOf),
  ];
  const legend = LINE_KINDS.map((kind) => {
    const total = folders.reduce((sum, folder) => sum + folder[kind], 0);
    return tag(kind, `${numeral(total)} ${kind === "rust" ? "unverified Rust" : kind}`);
  });
  const table = new Table("Lines by folder", columns, rows, 8, "All");
  return section("folders", "Lines by folder", element("p", { class: "legend" }, ...legend), table.root);
}

function countColumn<Row>(title: string, key: (row: Row) => number): Column<Row> {
  return { title, key, isCount: true, cell: (row) => [numeral(key(row))] };
}

const TIER_MEANINGS: Record<Tier, string> = {
  numeric: "About numbers",
  set: "About sets, sequences and maps",
  machine: "About the machine or other types",
};

export function axiomsSection(axioms: readonly PageAxiom[]): HTMLElement {
  const tiers = TIERS.map((tier) => {
    const count = axioms.filter((axiom) => axiom.tier === tier).length;
    const label = element("span", { title: TIER_MEANINGS[tier] }, tag(tier));
    return element(
      "div",
      { class: "tier" },
      label,
      bar([[tier, count]], axioms.length),
      element("b", {}, numeral(count)),
    );
  });
  const cell = (axiom: PageAxiom): Child[] => [element("code", {}, axiom.item), place(axiom), note(axiom.reason)];
  const columns: Column<PageAxiom>[] = [
    { title: "Axiom", key: ({ item }) => item, cell },
    { title: "Tier", key: ({ tier }) => TIERS.indexOf(tier), cell: ({ tier }) => [tag(tier)] },
  ];
  const list = element("details", {}, element("summary", {}, `List ${counted(axioms.length, "axiom")}`));
  list.append(new Table("Axioms", columns, axioms, 8, "").root);
  return section("axioms", "Axiom tiers", ...tiers, axioms.length > 0 && list);
}

export function problemsSection(problems: readonly Problem[]): HTMLElement | undefined {
  if (problems.length === 0) return undefined;
  const unread = new Set(problems.filter(({ severity }) => severity === "error").map(({ path }) => path)).size;
  const columns: Column<Problem>[] = [
    { title: "Severity", key: ({ severity }) => severity, cell: ({ severity }) => [severity] },
    { title: "Place", key: ({ path }) => path, cell: (problem) => [place(problem)] },
    { title: "Problem", cell: ({ message }) => [message] },
  ];
  const heading =
    unread > 0
      ? `Incomplete: ${counted(unread, "path")} could not be read in full`
      : counted(problems.length, "warning");
  const rows = problems.toSorted((a, b) => a.severity.localeCompare(b.severity));
  const made = section("problems", heading, new Table("Problems", columns, rows, 5, "Severity").root);
  made.classList.toggle("incomplete", unread > 0);
  return made;
}
