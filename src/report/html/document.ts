/** The page. Users' text is only in its JSON, and the script puts it into the document only as text nodes. */
import { createHash } from "node:crypto";
import manifest from "../../../package.json" with { type: "json" };
import type { PageData } from "./model.js";
import script from "./page/main.ts?inline";
import chainStyles from "./page/styles/chains.css";
import mediaStyles from "./page/styles/media.css";
import pageStyles from "./page/styles/page.css";
import tableStyles from "./page/styles/tables.css";

function allowing(content: string): string {
  return `'sha256-${createHash("sha256").update(content).digest("base64")}'`;
}

/** `chart` is SVG markup that holds none of the user's text. */
export function htmlDocument(data: PageData, chart?: string): string {
  // A browser hashes the text after it has normalised line ends.
  const css = [pageStyles, tableStyles, chainStyles, mediaStyles].join("").replaceAll("\r\n", "\n");
  const policy = `default-src 'none'; script-src ${allowing(script)}; style-src ${allowing(css)}; base-uri 'none'`;
  // With no `<` in it, nothing can end the element or open a comment.
  const json = JSON.stringify(data).replaceAll("<", "\\u003c");
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="proofsweep ${manifest.version}">
<title>Trust report</title>
<style>${css}</style>
</head>
<body>
<noscript>This report needs JavaScript. It loads nothing from the network.</noscript>
${chart === undefined ? "" : `<template id="chart">${chart}</template>\n`}<script type="application/json" id="data">${json}</script>
<script>${script}</script>
</body>
</html>
`;
}
