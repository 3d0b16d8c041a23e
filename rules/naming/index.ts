import pascalCaseFilenames from "./pascal-case-filenames.js";
import snakeCaseFilenames from "./snake-case-filenames.js";
import structFileNaming from "./struct-file-naming.js";
import variableNaming from "./variable-naming.js";

export default [snakeCaseFilenames, pascalCaseFilenames, structFileNaming, variableNaming];
