import unusedWaiver from "./unused-waiver.js";

export default [unusedWaiver];
