/** A table with two keys. */
export class Memo<Outer, Inner, Value> {
  private readonly rows = new Map<Outer, Map<Inner, Value>>();

  row(outer: Outer): Map<Inner, Value> {
    let row = this.rows.get(outer);
    if (!row) this.rows.set(outer, (row = new Map<Inner, Value>()));
    return row;
  }

  of(outer: Outer, inner: Inner, compute: () => Value): Value {
    const row = this.row(outer);
    const known = row.get(inner);
    if (known !== undefined || row.has(inner)) return known as Value;
    const value = compute();
    row.set(inner, value);
    return value;
  }
}
