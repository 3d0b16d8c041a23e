/** A table whose filters, sort and page are in the address. It draws one page of rows, so any number of them is quick. */
import { address } from "./address.js";
import { searchBox, type Filter } from "./controls.js";
import { button, counted, element, empty, fill, link, numeral, remark, type Child } from "./dom.js";
import { Pager } from "./pager.js";

export interface Column<Row> {
  readonly title: string;
  readonly cell: (row: Row) => Child[];
  /** A column with no key cannot be sorted. */
  readonly key?: (row: Row) => string | number;
  /** Right-aligned, and sorted largest first. */
  readonly isCount?: boolean;
}

export interface TableOptions<Row> {
  /** What a row is. Its plural is the key of the search in the address, and starts the keys of the sort and the page. */
  readonly noun: string;
  readonly columns: readonly Column<Row>[];
  /** Their order also breaks ties in any sort. */
  readonly rows: readonly Row[];
  /** The title of the column by which the rows come sorted. */
  readonly sortedBy?: string;
  readonly pageSize: number;
  /** Shown where there is no row at all. */
  readonly whyEmpty: string;
  readonly filters?: readonly Filter<Row>[];
  /** A row's name is a path such as `a::b`. A row whose name ends in just what was typed comes first. */
  readonly search?: { readonly textOf: (row: Row) => string; readonly nameOf: (row: Row) => string };
  /** Whether a row holds code. On a narrow screen and on paper, the cells of such a row are stacked. */
  readonly holdsCode?: boolean;
  readonly isLeftOffPaper?: boolean;
  /** Called after the rows on the screen were replaced. */
  readonly onDraw?: () => void;
}

const COLLATOR = new Intl.Collator("en", { numeric: true });

export function countColumn<Row>(title: string, key: (row: Row) => number): Column<Row> {
  return { title, key, isCount: true, cell: (row) => [numeral(key(row))] };
}

export function table<Row>(options: TableOptions<Row>): HTMLElement {
  return options.rows.length === 0 ? empty(options.whyEmpty) : new Table(options).root;
}

class Table<Row> {
  readonly root: HTMLElement;
  private readonly id: string;
  private readonly head = element("tr");
  private readonly body = element("tbody");
  private readonly frame = element("div", { class: "frame" });
  private readonly empty = element("div", { class: "empty" });
  private readonly pager: Pager;
  private readonly filters: readonly Filter<Row>[];
  private readonly searchTexts = new Map<Row, string>();
  private readonly sorts = new Map<string, readonly Row[]>();

  constructor(private readonly options: TableOptions<Row>) {
    const { noun, pageSize, search, filters = [], holdsCode } = options;
    const id = (this.id = `${noun}s`);
    this.filters = search ? [this.searchFilter(search.textOf), ...filters] : filters;
    this.pager = new Pager(`${id}-page`, pageSize, this.frame);
    const attributes = { "aria-label": id, class: holdsCode ? "stacks" : "" };
    fill(this.frame, this.pager.root, element("table", attributes, element("thead", {}, this.head), this.body));
    const controls = element("div", { class: "controls" }, ...this.filters.map(({ control }) => control));
    this.root = element("div", { class: "table" }, this.filters.length > 0 && controls, this.frame, this.empty);

    const keys = [`${id}-sort`, ...this.filters.flatMap(({ off }) => Object.keys(off))];
    address.resetWith(this.pager.key, keys);
    address.watch([], () => {
      fill(this.head, ...options.columns.map((column) => this.header(column)));
    });
    address.watch([...keys, this.pager.key], () => {
      if (!(address.isPrinting && options.isLeftOffPaper)) this.draw();
    });
  }

  private searchFilter(textOf: (row: Row) => string): Filter<Row> {
    const { id, searchTexts } = this;
    return {
      off: { [id]: "" },
      control: searchBox(id, `Filter ${id}`),
      current() {
        const typed = address.get(id).trim();
        const words = typed.toLowerCase().split(/\s+/);
        const keeps = (row: Row): boolean => {
          const text = searchTexts.get(row) ?? textOf(row).toLowerCase();
          searchTexts.set(row, text);
          return words.every((word) => text.includes(word));
        };
        return typed === "" ? undefined : { description: `“${typed}”`, keeps };
      },
    };
  }

  private header(column: Column<Row>): HTMLElement {
    const sort = (): void => {
      const current = this.order();
      const isDescending = current.column === column ? !current.isDescending : column.isCount;
      address.set({ [`${this.id}-sort`]: (isDescending ? "-" : "") + column.title.toLowerCase() });
    };
    const title = column.key ? link(column.title, sort, { class: "sort" }) : column.title;
    return element("th", { scope: "col", class: column.isCount ? "count" : "" }, title);
  }

  private order(): { column: Column<Row> | undefined; isDescending: boolean } {
    const { columns, sortedBy } = this.options;
    const asked = address.get(`${this.id}-sort`);
    const chosen = columns.find(({ title, key }) => key && title.toLowerCase() === asked.replace(/^-/, ""));
    const column = chosen ?? columns.find(({ title }) => title === sortedBy);
    return { column, isDescending: chosen ? asked.startsWith("-") : (column?.isCount ?? false) };
  }

  private sorted(): readonly Row[] {
    const { rows, columns } = this.options;
    const { column, isDescending } = this.order();
    columns.forEach((each, index) => {
      const header = this.head.children[index];
      if (header) header.ariaSort = each === column ? (isDescending ? "descending" : "ascending") : null;
    });
    if (!column?.key) return rows;
    const name = `${column.title} ${String(isDescending)}`;
    const sorted = this.sorts.get(name) ?? sortedBy(rows, column.key, isDescending);
    this.sorts.set(name, sorted);
    return sorted;
  }

  /** The rows whose name is what was typed; those that differ from it in case come last. */
  private exactMatches(rows: readonly Row[]): Row[] {
    const nameOf = this.options.search?.nameOf;
    const typed = `::${address.get(this.id).trim()}`;
    if (!nameOf || typed === "::") return [];
    const matches = rows.filter((row) => `::${nameOf(row)}`.toLowerCase().endsWith(typed.toLowerCase()));
    return sortedBy(matches, (row) => Number(`::${nameOf(row)}`.endsWith(typed)), true);
  }

  private draw(): void {
    const { isPrinting } = address;
    const active = isPrinting ? [] : this.filters.flatMap((filter) => filter.current() ?? []);
    const matching = this.sorted().filter((row) => active.every(({ keeps }) => keeps(row)));
    const exact = isPrinting ? [] : this.exactMatches(matching);
    const aside = exact.length > 0 && exact.length < matching.length ? ", exact name first" : "";
    const shown = isPrinting ? matching : this.pager.show([...new Set([...exact, ...matching])], aside);
    const rows = document.createDocumentFragment();
    for (const row of shown) {
      const cells = this.options.columns.map(({ cell, isCount }) =>
        element("td", { class: isCount ? "count" : "" }, ...cell(row)),
      );
      rows.append(element("tr", {}, ...cells));
    }
    fill(this.body, rows);
    this.pager.root.hidden = active.length === 0 && shown.length === matching.length;
    this.frame.hidden = shown.length === 0;
    this.empty.hidden = shown.length > 0;
    fill(this.empty, ...(shown.length === 0 ? this.whyNoMatch(active.map(({ description }) => description)) : []));
    this.options.onDraw?.();
  }

  private whyNoMatch(descriptions: readonly string[]): Child[] {
    const { noun, rows } = this.options;
    const clear = (): void => {
      this.root.closest("section")?.focus({ preventScroll: true });
      address.set(Object.fromEntries(this.filters.flatMap(({ off }) => Object.entries(off))));
    };
    const why = `The filters hide ${rows.length === 1 ? "the" : "all"} ${counted(rows.length, noun)}: ${descriptions.join("; ")}.`;
    return [remark(why), button("Remove the filters", clear)];
  }
}

function sortedBy<Row>(rows: readonly Row[], keyOf: (row: Row) => string | number, isDescending: boolean): Row[] {
  const compare = (a: string | number, b: string | number): number =>
    typeof a === "number" && typeof b === "number" ? a - b : COLLATOR.compare(String(a), String(b));
  return rows
    .map((row) => ({ row, key: keyOf(row) }))
    .sort((a, b) => (isDescending ? compare(b.key, a.key) : compare(a.key, b.key)))
    .map(({ row }) => row);
}
