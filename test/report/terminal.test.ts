import { expect, test } from "vitest";
import { columns } from "../../src/report/terminal.js";

test.for([
  ["plain", 5],
  ["证明.rs", 7],
  ["🦀", 2],
  ["👩‍🔬", 2],
  ["cafe\u0301", 4],
  ["𝔸", 1],
])("a table gives %s a width of %i", ([cell, width]) => {
  const padding = " ".repeat(8 - width);
  const rows = [
    ["12345678", "12345678", "|"],
    [cell, cell, "|"],
  ];
  expect(columns(rows, "lrl")).toEqual(["12345678  12345678  |", `${cell}${padding}  ${padding}${cell}  |`]);
});
