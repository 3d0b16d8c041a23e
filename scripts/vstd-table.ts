// Rewrites the table of what vstd exports: node scripts/run.js scripts/vstd-table.ts VERUS_CHECKOUT
import { writeOutput } from "../src/workspace/write.js";
import { vstdTableOf } from "./vstd/table.js";

const [checkout] = process.argv.slice(2);
if (checkout === undefined) throw new Error("give the path of a checkout of verus-lang/verus");
writeOutput("src/semantic/std/vstd-table.json", `${JSON.stringify(vstdTableOf(checkout), undefined, 2)}\n`);
