import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

const IO = ["node:fs", "node:fs/*", "node:child_process", "node:os", "node:process", "node:worker_threads"];
const layer = (name) => `**/${name}/**`;
const RULE_REGISTRY = ["**/rules/index.js", "**/rules/*/*.js"];

/** What each layer may not import. See docs/architecture.md. */
const FORBIDDEN = {
  "src/syntax": [
    ...IO,
    ...RULE_REGISTRY,
    ...["analysis", "engine", "workspace", "scan", "report", "commands", "cli"].map(layer),
  ],
  "src/analysis": [...IO, ...RULE_REGISTRY, ...["engine", "workspace", "scan", "report", "commands", "cli"].map(layer)],
  "src/engine": [...IO, ...RULE_REGISTRY, ...["workspace", "scan", "report", "commands", "cli"].map(layer)],
  "src/workspace": [...RULE_REGISTRY, ...["engine", "scan", "report", "commands", "cli"].map(layer)],
  "src/scan": ["report", "commands", "cli"].map(layer),
  "src/report": [...IO, ...RULE_REGISTRY, ...["workspace", "scan", "commands", "cli"].map(layer)],
  "src/commands": ["cli"].map(layer),
  rules: [...IO, ...["workspace", "scan", "report", "commands", "cli"].map(layer)],
};

const restrict = (patterns) => ({ "@typescript-eslint/no-restricted-imports": ["error", { patterns }] });

export default defineConfig(
  { ignores: ["dist", ".cache"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ["**/*.ts"],
    ignores: ["test/**"],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
    },
  },
  { files: ["bin/*.js", "**/*.cjs"], languageOptions: { sourceType: "commonjs" } },
  { files: ["test/**/*.ts"], extends: [typescript.configs.recommended] },
  Object.entries(FORBIDDEN).map(([folder, group]) => ({
    files: [`${folder}/**/*.ts`],
    rules: restrict([
      { group, message: "Imports point one way: see docs/architecture.md." },
      ...(folder === "src/commands"
        ? [{ group: [layer("syntax")], allowTypeImports: true, message: "Commands know no syntax." }]
        : []),
    ]),
  })),
  {
    files: ["rules/*/*.ts"],
    ignores: ["rules/*/index.ts", "rules/support/**", "rules/presets/**"],
    rules: restrict([
      { group: FORBIDDEN.rules, message: "A rule does no I/O." },
      {
        regex: "^\\./|^\\.\\./(?!\\.\\./|support/)",
        message: "A rule knows no other rule; share code through rules/support/.",
      },
    ]),
  },
);
