import { existsSync, readFileSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "./support/project.js";

const README = join(ROOT, "README.md");
const DOCS = join(ROOT, "docs");
const pagesIn = (folder, recursive) =>
  readdirSync(folder, { recursive, encoding: "utf8" })
    .filter((name) => name.endsWith(".md"))
    .map((name) => join(folder, name));

const proseOf = (page) => readFileSync(page, "utf8").replace(/^```.*?^```/gms, "");

/** As GitHub makes them from the headings. */
function anchorsOf(page) {
  const headings = proseOf(page).match(/(?<=^#+ ).*/gm) ?? [];
  return headings.map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
}

function localLinksOf(page) {
  const links =
    proseOf(page)
      .replace(/`[^`\n]*`/g, "")
      .match(/(?<=\]\()(?!https?:)[^)]+/g) ?? [];
  return links.map((link) => {
    const [path, anchor] = link.split("#");
    return { page, target: path === "" ? page : join(dirname(page), path), anchor };
  });
}

test("every link in the manual leads to a file and a heading that exist", () => {
  const links = [README, ...pagesIn(DOCS, true)].flatMap(localLinksOf);
  const broken = links.filter(
    ({ target, anchor }) => !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor)),
  );
  expect(broken).toEqual([]);
});

test("the README links to every page", () => {
  const linked = localLinksOf(README).map(({ target }) => target);
  expect(pagesIn(DOCS, false).filter((page) => !linked.includes(page))).toEqual([]);
});
