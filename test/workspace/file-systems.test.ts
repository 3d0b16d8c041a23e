// Each file system gives the same answers about the same files.
import { describe, expect, test } from "vitest";
import { causeOf } from "../../src/common/problem.js";
import { Disk } from "../../src/workspace/files/disk.js";
import { Memory } from "../../src/workspace/files/memory.js";
import { openIndex, openRevision } from "../../src/workspace/git/snapshots.js";
import { Root } from "../../src/workspace/paths.js";
import { committed, folder, linkTo } from "../support/project.js";

const TEXTS = { "a/b/c.rs": "c", "a/d.rs": "d", "e.rs": "e" };
const LINKS = { deep: linkTo("a/b"), "f.rs": linkTo("deep/c.rs"), dangling: linkTo("nowhere"), loop: linkTo("loop") };

function textOrCause(files, path) {
  try {
    return files.read(path).text;
  } catch (error) {
    return causeOf(error);
  }
}

const WITH_LINKS = [
  ["the disk", (disk) => disk],
  ["a revision", (disk) => openRevision(disk, "HEAD", [])],
  ["the index", (disk) => openIndex(disk, []).files],
  ["memory over the disk", (disk) => new Memory(disk, [["a/d.rs", "d"]])],
];
const opened = (open) => open(new Disk(committed(folder({ ...TEXTS, ...LINKS }))));

describe.for([...WITH_LINKS, ["memory", () => new Memory(new Root("/top"), Object.entries(TEXTS))]])(
  "%s",
  ([, open]) => {
    test("lists and reads", () => {
      const files = opened(open);
      expect(
        files
          .list("a")
          .map(({ name, kind }) => `${kind} ${name}`)
          .sort(),
      ).toEqual(["file d.rs", "folder b"]);
      expect(["a", "e.rs", "x", "e.rs/x"].map((path) => files.kindOf(path))).toEqual([
        "folder",
        "file",
        undefined,
        undefined,
      ]);
      expect(["a/b/../d.rs", files.root.absolute("e.rs"), "a", "x"].map((path) => textOrCause(files, path))).toEqual([
        "d",
        "e",
        "it is a folder",
        "no such file or folder",
      ]);
    });
  },
);

test.for(WITH_LINKS)("%s follows links as the system does", ([, open]) => {
  const files = opened(open);
  expect(["f.rs", "deep/../d.rs", "deep/new.rs"].map((path) => files.realPath(path))).toEqual([
    "a/b/c.rs",
    "a/d.rs",
    "a/b/new.rs",
  ]);
  expect(["deep", "dangling", "loop"].map((path) => files.kindOf(path))).toEqual(["folder", "other", "other"]);
  expect(["deep/../d.rs", "loop"].map((path) => textOrCause(files, path))).toEqual(["d", "the links form a loop"]);
});
