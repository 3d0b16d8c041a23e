/** Rows stored by column with each string written once, which makes a large page several times smaller. */

export type Packed<Row> = {
  readonly count: number;
  readonly columns: Partial<Record<keyof Row, { readonly strings?: string[]; readonly values: unknown[] }>>;
};

/** A column of strings may have gaps; it may not mix strings with other values. */
export function pack<Row extends object>(
  rows: readonly Row[],
  clean: (text: string, key: keyof Row) => string,
): Packed<Row> {
  const columns: Packed<Row>["columns"] = {};
  for (const key of Object.keys(rows[0] ?? {}) as (keyof Row)[]) {
    const positions = new Map<string, number>();
    const values = rows.map((row): unknown => {
      const value = row[key];
      if (typeof value !== "string") return value;
      if (!positions.has(value)) positions.set(value, positions.size);
      return positions.get(value);
    });
    columns[key] =
      positions.size > 0 ? { strings: [...positions.keys()].map((text) => clean(text, key)), values } : { values };
  }
  return { count: rows.length, columns };
}

export function unpack<Row>({ count, columns }: Packed<Row>): Row[] {
  const keys = Object.keys(columns) as (keyof Row)[];
  return Array.from({ length: count }, (_, index) => {
    const row: Partial<Record<keyof Row, unknown>> = {};
    for (const key of keys) {
      const value = columns[key]?.values[index] ?? undefined;
      const strings = columns[key]?.strings;
      row[key] = strings && typeof value === "number" ? strings[value] : value;
    }
    return row as Row;
  });
}
