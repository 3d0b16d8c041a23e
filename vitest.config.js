import { readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { defineConfig } from "vitest/config";
import { INLINE_SUFFIX, inlineScript } from "./scripts/inline-script.js";

/** The same imports of text as the build allows. The id hides the extension from Vite's own loaders. */
const TEXT_ID = /^\0text:(.*)\.js$/;
const textImports = {
  name: "text-imports",
  enforce: "pre",
  resolveId(specifier, importer) {
    const isText = /\.css$/.test(specifier) || INLINE_SUFFIX.test(specifier);
    return isText ? `\0text:${encodeURIComponent(resolve(dirname(importer), specifier))}.js` : undefined;
  },
  async load(id) {
    const path = decodeURIComponent(TEXT_ID.exec(id)?.[1] ?? "");
    if (path === "") return undefined;
    return `export default ${JSON.stringify(INLINE_SUFFIX.test(path) ? await inlineScript(path) : readFileSync(path, "utf8"))};`;
  },
};

export default defineConfig({
  plugins: [textImports],
  // One test changes the effective user, which threads cannot do.
  test: { include: ["test/**/*.test.ts"], pool: "forks", testTimeout: 120_000, hookTimeout: 120_000 },
});
