import { callsFact } from "../../../semantic/calls/fact.js";
import { symbolsFact } from "../../../semantic/symbols/fact.js";
import { sitesFact } from "../../../features/trust/fact.js";
import { defineFactsTask } from "../facts-task.js";

export default defineFactsTask("trust", [symbolsFact, callsFact, sitesFact]);
