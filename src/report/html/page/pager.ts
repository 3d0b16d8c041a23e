/** Previous and Next. They stay in view above a table's rows, and do not move when they are pressed. */
import { address } from "./address.js";
import { button, element, numeral } from "./dom.js";

export class Pager {
  readonly root: HTMLElement;
  private readonly status = element("span", { role: "status" });
  private readonly previous = button("Previous", () => {
    this.turn(-1);
  });
  private readonly next = button("Next", () => {
    this.turn(1);
  });
  private page = 1;
  private lastPage = 1;

  /** `frame` holds the pager and the rows. */
  constructor(
    readonly key: string,
    private readonly size: number,
    private readonly frame: HTMLElement,
  ) {
    this.root = element("div", { class: "pager" }, this.status, this.previous, this.next);
  }

  /** The rows of the page that the address asks for, or of the nearest that there is. */
  show<Row>(rows: readonly Row[], aside: string): Row[] {
    this.lastPage = Math.max(1, Math.ceil(rows.length / this.size));
    this.page = Math.min(Math.max(Number.parseInt(address.get(this.key)) || 1, 1), this.lastPage);
    const first = (this.page - 1) * this.size;
    const shown = rows.slice(first, first + this.size);
    const range = `${numeral(first + 1)}–${numeral(first + shown.length)} of ${numeral(rows.length)}`;
    this.status.textContent = shown.length === 0 ? "" : range + aside;
    // A button that is disabled outright would drop the keyboard's focus.
    this.previous.ariaDisabled = String(this.page === 1);
    this.next.ariaDisabled = String(this.page === this.lastPage);
    this.previous.hidden = this.next.hidden = this.lastPage === 1;
    this.frame.style.minHeight = "";
    return shown;
  }

  private turn(step: number): void {
    const page = this.page + step;
    if (page < 1 || page > this.lastPage) return;
    const { top } = this.root.getBoundingClientRect();
    const height = Math.min(this.frame.offsetHeight, innerHeight);
    address.set({ [this.key]: page === 1 ? "" : String(page) });
    // After a short page the document could end too soon to scroll that far.
    this.frame.style.minHeight = `${height}px`;
    scrollBy(0, this.frame.getBoundingClientRect().top - top);
  }
}
