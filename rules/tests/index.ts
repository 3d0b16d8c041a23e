import benchModules from "./bench-modules.js";
import doctests from "./doctests.js";
import duplicateBenchNames from "./duplicate-bench-names.js";
import integrationTestStructure from "./integration-test-structure.js";
import testFunctions from "./test-functions.js";
import testModules from "./test-modules.js";

export default [testFunctions, testModules, benchModules, integrationTestStructure, duplicateBenchNames, doctests];
