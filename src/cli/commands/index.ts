/** Every command. Each is loaded only when it runs, which keeps start-up short. */
import type { Command } from "./support/command.js";

export interface CommandEntry {
  readonly name: string;
  readonly usage: string;
  readonly summary: string;
  readonly load: () => Promise<{ readonly default: Command }>;
}

function entry(name: string, usage: string, summary: string, load: CommandEntry["load"]): CommandEntry {
  return { name, usage, summary, load };
}

export const COMMANDS: readonly CommandEntry[] = [
  entry("review", "[RULE|GROUP|all ...] [PATH ...]", "Report findings", () => import("./review.js")),
  entry("fix", "[RULE|GROUP|all ...] [PATH ...]", "Apply safe fixes", () => import("./fix.js")),
  entry("holes", "[PATH ...]", "List every place that is taken on trust", () => import("./holes.js")),
  entry("axioms", "[PATH ...]", "List axioms by tier", () => import("./axioms.js")),
  entry(
    "count",
    "loc|modes|as|vec|where|for-loops [PATH ...]",
    "Count lines, modes and constructs",
    () => import("./count.js"),
  ),
  entry("trust", "[PATH ...]", "Show what each function rests on", () => import("./trust.js")),
  entry(
    "audit",
    "[PATH ...] [--of NAME ...]",
    "List what must be read to believe a theorem",
    () => import("./audit.js"),
  ),
  entry(
    "diff",
    "--base REV [PATH ...] | --staged [PATH ...] | OLD NEW",
    "Show whether a change trusts more",
    () => import("./diff.js"),
  ),
  entry(
    "guard",
    "OLD NEW | --base REV [PATH ...] | --batch",
    "Check that an edit changed only proofs, or solves its task",
    () => import("./guard.js"),
  ),
  entry("history", "[PATH ...]", "Follow holes and lines through the git history", () => import("./history.js")),
  entry("report", "-o FILE.html [PATH ...]", "Write one HTML page for an auditor", () => import("./report.js")),
  entry("server", "", "Serve an editor through the Language Server Protocol", () => import("./server.js")),
  entry("init", "", "Write a configuration and a baseline", () => import("./init.js")),
  entry("rules", "[RULE|GROUP ...]", "List the rules, or explain one", () => import("./rules.js")),
  entry("outline", "[PATH ...]", "Show items and functions with their modes", () => import("./outline.js")),
  entry("parse", "[PATH ...]", "Show the syntax tree", () => import("./parse.js")),
  entry("compile", "[PATH ...]", "Run cargo and show its messages", () => import("./compile.js")),
  entry(
    "stdlib",
    "download|mirify|analyze ...",
    "Measure which parts of std projects use",
    () => import("./stdlib.js"),
  ),
];
