import logging from "./logging.js";
import stringHacking from "./string-hacking.js";
import summaryAccuracy from "./summary-accuracy.js";
import unusedWaiver from "./unused-waiver.js";

export default [unusedWaiver, stringHacking, logging, summaryAccuracy];
