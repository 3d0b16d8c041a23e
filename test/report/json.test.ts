import { expect, test } from "vitest";
import { JsonList, jsonDocument, jsonPieces } from "../../src/report/json.js";

const problems = [{ path: "a.rs", severity: "error", message: "cannot be read" }];
const describeNumber = (number) => ({ number, name: `\u009b${String(number)}` });

test.each([0, 1, 400, 401, 1200])("JSON in pieces equals the whole document, with %i entries", (length) => {
  const numbers = Array.from({ length }, (_, index) => index);
  const inPieces = { before: 1, absent: undefined, list: JsonList.of(numbers, describeNumber), after: [2] };
  const text = [...jsonPieces(inPieces, problems)].join("");
  expect(text).toBe(jsonDocument({ ...inPieces, list: numbers.map(describeNumber) }, problems));
  expect(text).not.toContain("\u009b");
});
