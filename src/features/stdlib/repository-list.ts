/** Reads a list of repositories. Each line is someone's text, so only known forms get through to git. */
import type { Problem } from "../../common/problem.js";

export interface Repository {
  /** What git is given: a URL, or with `isLocal` a path. */
  readonly source: string;
  readonly isLocal: boolean;
  /** `owner/name` */
  readonly folder: string;
  /** A short form for another host than GitHub, which is cloned only on request. */
  readonly isOptional: boolean;
}

const HOSTS = new Map([
  ["github", "https://github.com"],
  ["gitlab", "https://gitlab.com"],
]);
const SHORT_FORM = /^(github|gitlab):(?!\/)(.+)$/;
const URL_FORM = /^(?:(?:https?|ssh|git):\/\/[^\s/-][^\s/]*|file:\/\/[^\s/]*)\/([^\s?#]+)$/;
const SSH_FORM = /^\w[\w.-]*@\w[\w.-]*:(\S+)$/;
const PATH_FORM = /^(?:\.{0,2}[/\\]|[A-Za-z]:[/\\])/;
const FOLDER_NAME = /^[\p{L}\p{N}_~][\p{L}\p{N}_.+~ -]*$/u;

export function withoutCredentials(text: string): string {
  return text.replace(/\b(https?:\/\/)[^\s/]*@/g, "$1");
}

/** `absolute` turns a local path into an absolute one. */
export function readRepositoryList(
  { path, text }: { path: string; text: string },
  absolute: (path: string) => string,
  problems: Problem[],
): Repository[] {
  // Some file systems ignore case, and so do the hosts.
  const byFolder = new Map<string, Repository>();
  for (const [index, line] of text.split("\n").entries()) {
    const entry = line.replace(/(?:^|\s)#.*/s, "").trim();
    if (entry === "") continue;
    const refuse = (cause: string): void => {
      problems.push({ path, line: index + 1, severity: "error", message: `\`${withoutCredentials(entry)}\` ${cause}` });
    };
    const repository = readEntry(entry, absolute);
    if (typeof repository === "string") {
      refuse(repository);
      continue;
    }
    const earlier = byFolder.get(repository.folder.toLowerCase());
    if (!earlier) byFolder.set(repository.folder.toLowerCase(), repository);
    else if (identityOf(earlier) !== identityOf(repository))
      refuse(`needs the folder ${earlier.folder}, which an earlier line has taken`);
  }
  return [...byFolder.values()];
}

function withoutGitSuffix(path: string): string {
  return path.replace(/[/\\]?(?:\.git)?[/\\]?$/, "");
}

function identityOf({ source }: Repository): string {
  return withoutGitSuffix(source).toLowerCase();
}

/** Returns a text where the entry is refused. */
function readEntry(entry: string, absolute: (path: string) => string): Repository | string {
  const [, host = "", shortPath] = SHORT_FORM.exec(entry) ?? [];
  const isLocal = PATH_FORM.test(entry);
  const path = isLocal ? absolute(entry) : (shortPath ?? (URL_FORM.exec(entry) ?? SSH_FORM.exec(entry))?.[1]);
  if (path === undefined || /\p{Cc}/u.test(entry))
    return "is not `github:owner/name`, `gitlab:owner/name`, a git URL or a path that starts with `/` or `./`";
  const segments = withoutGitSuffix(path).split(/[/\\]/);
  const names = segments.slice(-2);
  if (names.length < 2 || segments.includes("..") || !names.every((name) => FOLDER_NAME.test(name)))
    return "does not end in an owner and a name that can be folders";
  const source = shortPath === undefined ? (isLocal ? path : entry) : `${HOSTS.get(host) ?? ""}/${shortPath}`;
  return { source, isLocal, folder: names.join("/"), isOptional: host === "gitlab" };
}
