import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

const IO = ["node:fs", "node:fs/*", "node:child_process", "node:os", "node:process", "node:worker_threads"];
const layer = (name) => `**/${name}/**`;
const RULE_REGISTRY = ["**/rules/index.js", "**/rules/*/*.js"];

/** Each layer may import only those before it. See docs/architecture.md. */
const LAYERS = [
  "common",
  "syntax",
  "semantic",
  "features",
  "engine",
  "workspace",
  "report",
  "project",
  "library",
  "server",
  "cli",
];
const PURE_LAYERS = ["common", "syntax", "semantic", "features", "engine", "report"];
const FRONTS = ["server", "cli"];
const ALSO_FORBIDDEN = { workspace: ["engine"], report: ["workspace"] };

function importBans(name) {
  const later = [...LAYERS.slice(LAYERS.indexOf(name) + 1), ...(ALSO_FORBIDDEN[name] ?? [])];
  const knowsRules = name === "project" || name === "library" || FRONTS.includes(name);
  const group = [...later.map(layer), ...(PURE_LAYERS.includes(name) ? IO : []), ...(knowsRules ? [] : RULE_REGISTRY)];
  return [
    ...(group.length > 0 ? [{ group, message: "Imports point one way: see docs/architecture.md." }] : []),
    ...(FRONTS.includes(name)
      ? [{ group: [layer("syntax")], allowTypeImports: true, message: "A front knows no syntax." }]
      : []),
  ];
}

const RULE_BANS = [
  { group: IO, message: "A rule does no I/O." },
  { regex: "/src/(?!rule-api\\.js$)", message: "Rules import one module of src/: rule-api.js." },
];

/** The fields of nodes and outline items that hold token indexes. */
const TOKEN_INDEX = "/^(?:first|last|head|opener|nameToken)$/";
const TOKEN_ARITHMETIC = [
  "Identifier[name='tokens']",
  `MemberExpression[property.name=${TOKEN_INDEX}]`,
  `ObjectPattern > Property[key.name=${TOKEN_INDEX}]`,
].map((selector) => ({ selector, message: "A rule asks the tree and the model, and never counts tokens." }));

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
  { files: ["bin/*.js", "editors/vscode/*.js", "**/*.cjs"], languageOptions: { sourceType: "commonjs" } },
  { files: ["test/**/*.ts"], extends: [typescript.configs.recommended] },
  LAYERS.map((name) => ({ files: [`src/${name}/**/*.ts`], rules: restrict(importBans(name)) })),
  {
    files: ["rules/**/*.ts"],
    rules: { ...restrict(RULE_BANS), "no-restricted-syntax": ["error", ...TOKEN_ARITHMETIC] },
  },
  {
    files: ["rules/*/*.ts"],
    ignores: ["rules/*/index.ts", "rules/presets/**"],
    rules: restrict([
      ...RULE_BANS,
      {
        regex: "^\\./(?!shared/)|^\\.\\./(?!\\.\\./)",
        message: "A rule knows no other rule. What a group shares is in its shared/ folder.",
      },
    ]),
  },
);
