import { defineConfig } from "vitest/config";

const queriesAsText = {
  name: "queries-as-text",
  transform: (code, id) =>
    id.endsWith(".scm") ? { code: `export default ${JSON.stringify(code)};`, map: null } : undefined,
};

export default defineConfig({
  plugins: [queriesAsText],
  // The harness changes the working directory, which threads cannot do.
  test: { include: ["test/**/*.test.ts"], pool: "forks", testTimeout: 120_000, hookTimeout: 120_000 },
});
