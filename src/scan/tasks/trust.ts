import { callsFact } from "../../analysis/calls/fact.js";
import { symbolsFact } from "../../analysis/symbols/fact.js";
import { sitesFact } from "../../analysis/trust/fact.js";
import { defineFactsTask } from "../facts-task.js";

export default defineFactsTask("trust", [symbolsFact, callsFact, sitesFact]);
