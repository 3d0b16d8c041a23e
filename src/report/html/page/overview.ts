/** The totals, the lines by folder, the axioms and the problems. */
import type { Problem } from "../../../common/problem.js";
import { TIERS, type Tier } from "../../../features/axioms/tiers.js";
import { STATUSES, type Status } from "../../../features/trust/model.js";
import type { Folder, PageAxiom } from "../model.js";
import { address } from "./address.js";
import { folderFilter } from "./controls.js";
import {
  bar,
  breakable,
  code,
  counted,
  element,
  empty,
  fill,
  goTo,
  hint,
  link,
  note,
  numeral,
  place,
  prose,
  remark,
  section,
  tag,
  type Child,
} from "./dom.js";
import type { PageGraph } from "./graph.js";
import { countColumn, table, type Column } from "./table.js";

export const MEANINGS: Record<Status, string> = {
  clean: "Rests on no site that was read",
  holed: "Has a site of its own",
  tainted: "Rests on a site",
  "possibly-tainted": "May rest on a site",
  unverified: "Verus does not look at it",
};

/** A chip for the chosen folder, and a part that is drawn again from the rows in that folder. */
function inFolder<Row extends { readonly path: string }>(
  rows: readonly Row[],
  draw: (rows: Row[]) => Child[],
): Child[] {
  const filter = folderFilter<Row>();
  const part = element("div", { class: "stack" });
  address.watch(["folder"], () => {
    const keeps = address.isPrinting ? undefined : filter.current()?.keeps;
    fill(part, ...draw(rows.filter(keeps ?? (() => true))));
  });
  return [filter.control, part];
}

function tile(status: Status, count: number, all: number): HTMLElement {
  const list = (): void => {
    address.set({ status, functions: "", site: "", function: "" });
    goTo("functions");
  };
  const made = link(tag(status), list, { class: "tile" });
  const share = note(`${((100 * count) / all).toFixed(1)}%`);
  made.append(element("span", {}, element("strong", {}, numeral(count)), " ", share), note(MEANINGS[status]));
  return made;
}

export function totalsSection({ nodes, outsideCrates }: PageGraph): HTMLElement {
  const listed = nodes.filter(({ isListed }) => isListed);
  const root = section("totals", "");
  const parts = inFolder(listed, (functions) => {
    root.firstElementChild?.replaceChildren(counted(functions.length, "function"));
    const where = listed.length === 0 ? "The code that was read" : "The chosen folder";
    if (functions.length === 0) return [empty(`${where} has no function.`)];
    const counts = STATUSES.map((each) => [each, functions.filter(({ status }) => status === each).length] as const);
    const tiles = counts.map(([status, count]) => tile(status, count, functions.length));
    return [bar(counts, functions.length), element("div", { class: "tiles" }, ...tiles)];
  });
  const outside = outsideCrates.length > 0 && remark(`Also trusted, and not read: ${outsideCrates.join(", ")}.`);
  fill(root, ...root.children, ...parts, outside);
  return root;
}

const LINE_KINDS = ["spec", "proof", "exec", "rust"] as const;

export function foldersSection(folders: readonly Folder[]): HTMLElement {
  const sizeOf = (folder: Folder): number => LINE_KINDS.reduce((sum, kind) => sum + folder[kind], 0);
  const largest = folders.reduce((most, folder) => Math.max(most, sizeOf(folder)), 0);
  const name = ({ path }: Folder): Child[] => {
    const toggle = (): void => {
      address.set({ folder: address.get("folder") === path ? "" : path });
    };
    return [link(breakable(path), toggle, { class: "link folder" })];
  };
  const share = (folder: Folder): Child[] => [
    bar(
      LINE_KINDS.map((kind) => [kind, folder[kind]]),
      largest,
    ),
  ];
  const columns: Column<Folder>[] = [
    { title: "Folder", key: ({ path }) => path, cell: name },
    { title: "Share", cell: share },
    ...LINE_KINDS.map((kind) => countColumn<Folder>(kind, (folder) => folder[kind])),
    countColumn("All", sizeOf),
  ];
  const legend = LINE_KINDS.map((kind) => {
    const total = folders.reduce((sum, folder) => sum + folder[kind], 0);
    return tag(kind, `${numeral(total)} ${kind === "rust" ? "unverified Rust" : kind}`);
  });
  const root = section("folders", "Lines by folder", element("p", { class: "legend" }, ...legend));
  const markChosen = (): void => {
    for (const folder of root.querySelectorAll("button.folder"))
      folder.ariaPressed = String(folder.textContent === address.get("folder"));
  };
  const whyEmpty = "No file was read.";
  const usage = hint("Choose a folder to see only the functions, axioms and sites of the files directly in it.");
  root.append(
    usage,
    table({ noun: "folder", columns, rows: folders, sortedBy: "All", pageSize: 8, whyEmpty, onDraw: markChosen }),
  );
  root.addEventListener("click", ({ target }) => {
    if (target instanceof Element && !target.closest("button"))
      target.closest("tr")?.querySelector<HTMLElement>("button.folder")?.click();
  });
  address.watch(["folder"], markChosen);
  return root;
}

const TIER_MEANINGS: Record<Tier, string> = {
  numeric: "About numbers",
  set: "About sets, sequences and maps",
  machine: "About the machine or other types",
};

export function axiomsSection(axioms: readonly PageAxiom[]): HTMLElement {
  const heading = "Axiom tiers";
  const why = "The code that was read declares no axiom. What else it takes on trust is under Sites.";
  if (axioms.length === 0) return section("axioms", heading, empty(why));
  const tiers = inFolder(axioms, (shown) => {
    if (shown.length === 0) return [empty("The chosen folder declares no axiom.")];
    return TIERS.map((tier) => {
      const count = shown.filter((axiom) => axiom.tier === tier).length;
      const parts = [tag(tier), bar([[tier, count]], shown.length), element("b", {}, numeral(count))];
      return element("div", { class: "tier" }, ...parts, note(TIER_MEANINGS[tier]));
    });
  });
  const cell = (axiom: PageAxiom): Child[] => [code(axiom.item), place(axiom), note(...prose(axiom.reason))];
  const columns: Column<PageAxiom>[] = [
    { title: "Axiom", key: ({ item }) => item, cell },
    { title: "Tier", key: ({ tier }) => TIERS.indexOf(tier), cell: ({ tier }) => [tag(tier)] },
  ];
  const summary = element("summary", {}, "List the axioms");
  const rows = table({ noun: "axiom", columns, rows: axioms, pageSize: 5, whyEmpty: why, filters: [folderFilter()] });
  const list = element("details", {}, summary, rows);
  summary.addEventListener("click", (event) => {
    event.preventDefault();
    address.set({ tiers: list.open ? "" : "listed" });
  });
  address.watch(["tiers"], () => {
    list.open = address.isPrinting || address.get("tiers") === "listed";
  });
  return section("axioms", heading, ...tiers, list);
}

export function problemsSection(problems: readonly Problem[]): HTMLElement | undefined {
  if (problems.length === 0) return undefined;
  const unread = new Set(problems.filter(({ severity }) => severity === "error").map(({ path }) => path)).size;
  const columns: Column<Problem>[] = [
    { title: "Severity", key: ({ severity }) => severity, cell: ({ severity }) => [severity] },
    { title: "Place", key: ({ path }) => path, cell: (problem) => [place(problem)] },
    { title: "Problem", cell: ({ message }) => [element("p", {}, ...prose(message))] },
  ];
  const heading =
    unread > 0
      ? `Incomplete: ${counted(unread, "path")} could not be read in full`
      : counted(problems.length, "warning");
  const rows = table({
    noun: "problem",
    columns,
    rows: problems,
    sortedBy: "Severity",
    pageSize: 5,
    whyEmpty: "",
    holdsCode: true,
  });
  const made = section("problems", heading, rows);
  made.classList.toggle("incomplete", unread > 0);
  return made;
}
