/** Milliseconds that only go forward. The first use of `performance` loads a dozen of Node's modules. */
export function clockMs(): number {
  return process.uptime() * 1000;
}
