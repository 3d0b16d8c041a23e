/** A sortable table. It draws one page of rows at a time, so its speed does not depend on how many there are. */
import { button, element, numeral, type Child } from "./dom.js";

export interface Column<Row> {
  readonly title: string;
  readonly cell: (row: Row) => Child[];
  /** A column with no key cannot be sorted. */
  readonly key?: (row: Row) => string | number;
  /** Right-aligned, and sorted largest first. */
  readonly isCount?: boolean;
}

const COLLATOR = new Intl.Collator("en", { numeric: true });

export class Table<Row> {
  readonly root: HTMLElement;
  private readonly body = element("tbody");
  private readonly status = element("span", { role: "status" });
  private readonly previous = button("Previous", () => {
    this.turn(-1);
  });
  private readonly next = button("Next", () => {
    this.turn(1);
  });
  private readonly headers = new Map<Column<Row>, HTMLElement>();
  private sorted: readonly Row[];
  private matching: readonly Row[] = [];
  private keeps: (row: Row) => boolean = () => true;
  private page = 0;

  /** The rows come sorted by the column `sortedBy`; their order also breaks ties in the others. */
  constructor(
    label: string,
    private readonly columns: readonly Column<Row>[],
    private readonly rows: readonly Row[],
    private readonly pageSize: number,
    sortedBy: string,
  ) {
    this.sorted = rows;
    for (const column of columns) {
      const title = column.key
        ? button(column.title, () => {
            this.sort(column);
          })
        : column.title;
      const header = element("th", { scope: "col", class: column.isCount ? "count" : "" }, title);
      if (column.title === sortedBy) header.ariaSort = column.isCount ? "descending" : "ascending";
      this.headers.set(column, header);
    }
    const head = element("thead", {}, element("tr", {}, ...this.headers.values()));
    const table = element("table", { "aria-label": label }, head, this.body);
    const pager = element("div", { class: "pager" }, this.status, this.previous, this.next);
    this.root = element("div", {}, element("div", { class: "scroller" }, table), pager);
    this.filter(this.keeps);
  }

  filter(keeps: (row: Row) => boolean): void {
    this.keeps = keeps;
    this.matching = this.sorted.filter(keeps);
    this.page = 0;
    this.draw();
  }

  private sort(column: Column<Row>): void {
    const current = this.headers.get(column)?.ariaSort;
    const isDescending = current ? current === "ascending" : (column.isCount ?? false);
    for (const [each, header] of this.headers)
      header.ariaSort = each === column ? (isDescending ? "descending" : "ascending") : null;
    const keyed = this.rows.map((row) => ({ row, key: column.key?.(row) ?? 0 }));
    const compare = (a: string | number, b: string | number): number =>
      typeof a === "number" && typeof b === "number" ? a - b : COLLATOR.compare(String(a), String(b));
    keyed.sort((a, b) => (isDescending ? compare(b.key, a.key) : compare(a.key, b.key)));
    this.sorted = keyed.map(({ row }) => row);
    this.filter(this.keeps);
  }

  private get lastPage(): number {
    return Math.max(0, Math.ceil(this.matching.length / this.pageSize) - 1);
  }

  private turn(step: number): void {
    this.page = Math.min(Math.max(this.page + step, 0), this.lastPage);
    this.draw();
  }

  private draw(): void {
    const first = this.page * this.pageSize;
    const shown = this.matching.slice(first, first + this.pageSize);
    const cellsOf = (row: Row): HTMLElement[] =>
      this.columns.map(({ cell, isCount }) => element("td", { class: isCount ? "count" : "" }, ...cell(row)));
    this.body.replaceChildren(...shown.map((row) => element("tr", {}, ...cellsOf(row))));
    const range = `${numeral(first + 1)}–${numeral(first + shown.length)} of ${numeral(this.matching.length)}`;
    this.status.textContent = shown.length === 0 ? "Nothing to show" : shown.length < this.rows.length ? range : "";
    // A button that is disabled outright would drop the keyboard's focus.
    this.previous.ariaDisabled = String(this.page === 0);
    this.next.ariaDisabled = String(this.page === this.lastPage);
    this.previous.hidden = this.next.hidden = this.lastPage === 0;
  }
}
