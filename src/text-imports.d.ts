// Imports that the build turns into strings.
declare module "*.css" {
  const styles: string;
  export default styles;
}

declare module "*.ts?inline" {
  const script: string;
  export default script;
}
