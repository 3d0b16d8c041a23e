// Imports that the build turns into strings.
declare module "*.scm" {
  const query: string;
  export default query;
}

declare module "*.css" {
  const styles: string;
  export default styles;
}

declare module "*.ts?inline" {
  const script: string;
  export default script;
}
