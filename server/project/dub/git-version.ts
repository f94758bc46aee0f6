import type { FileStore } from '../../files/file-store';
import { joinPath } from '../../files/paths';
import { walk } from '../../files/walk';
import { finish } from '../../files/work';
import { GitObjects } from './git-objects';
import { isSemver } from './versions';

/**
 * The version that dub gives a working copy, read without running git: the nearest tag if that is `vX.Y.Z`, else the
 * branch, else `~master`. The count of later commits that dub appends never affects a choice, and is left out.
 * Undefined if the history is too long or cannot be read.
 */
export function versionFromGit(files: FileStore, folder: string): string | undefined {
  const git = joinPath(folder, '.git');
  // dub does not follow the `.git` file of a submodule or worktree.
  if (files.kindOf(git) !== 'folder') return '~master';
  const refs = refsOf(files, git);
  const head = textOf(files, joinPath(git, 'HEAD'));
  const branch = /^ref: refs\/heads\/(.+)/.exec(head)?.[1];
  const commit = branch === undefined ? head : refs.get(`refs/heads/${branch}`);
  if (commit === undefined) return '~master';
  const objects = new GitObjects(files, joinPath(git, 'objects'));
  const nearest = nearestTag(objects, tagsByCommit(objects, refs), commit);
  if (nearest.kind === 'unknown') return undefined;
  if (nearest.kind === 'tag' && nearest.name[0] === 'v' && isSemver(nearest.name.slice(1)))
    return nearest.name.slice(1);
  return `~${branch ?? 'master'}`;
}

interface Tag {
  readonly kind: 'tag';
  readonly name: string;
  /** Zero for a lightweight tag, so that an annotated one on the same commit wins. */
  readonly time: number;
}

const MAX_COMMITS = 2000;

function textOf(files: FileStore, path: string): string {
  return files.source(path)?.text.trim() ?? '';
}

/** Object ids by the full name of each branch and tag. */
function refsOf(files: FileStore, git: string): Map<string, string> {
  const packed = textOf(files, joinPath(git, 'packed-refs')).matchAll(/^([\da-f]+) (refs\/.+)$/gm);
  const refs = new Map([...packed].map(([, id, name]) => [name, id]));
  for (const kind of ['refs/heads', 'refs/tags']) {
    for (const { path, relativePath } of finish(walk(files, joinPath(git, kind), () => true))) {
      const id = textOf(files, path);
      if (/^[\da-f]+$/.test(id)) refs.set(`${kind}/${relativePath}`, id);
    }
  }
  return refs;
}

function tagsByCommit(objects: GitObjects, refs: ReadonlyMap<string, string>): Map<string, Tag> {
  const tags = new Map<string, Tag>();
  for (const [ref, id] of [...refs].sort()) {
    if (!ref.startsWith('refs/tags/')) continue;
    const header = objects.headerOf(id) ?? '';
    const annotated = /^object (\w+)/.exec(header)?.[1];
    const time = annotated ? timeIn(header) : 0;
    const commit = annotated ?? id;
    if (time > (tags.get(commit)?.time ?? -1))
      tags.set(commit, { kind: 'tag', name: ref.slice('refs/tags/'.length), time });
  }
  return tags;
}

/** Goes back from `head`, the newest commit first. */
function nearestTag(
  objects: GitObjects,
  tags: ReadonlyMap<string, Tag>,
  head: string,
): Tag | { kind: 'none' } | { kind: 'unknown' } {
  if (tags.size === 0) return { kind: 'none' };
  const seen = new Set([head]);
  const pending = [{ id: head, header: objects.headerOf(head) }];
  for (let commit = pending.shift(); commit; commit = pending.shift()) {
    const tag = tags.get(commit.id);
    if (tag) return tag;
    if (commit.header === undefined || seen.size > MAX_COMMITS) return { kind: 'unknown' };
    for (const [, id] of commit.header.matchAll(/^parent (\w+)/gm)) {
      if (seen.size < seen.add(id).size) pending.push({ id, header: objects.headerOf(id) });
    }
    pending.sort((a, b) => timeIn(b.header ?? '') - timeIn(a.header ?? ''));
  }
  return { kind: 'none' };
}

function timeIn(header: string): number {
  return Number(/^(?:committer|tagger) .*> (\d+)/m.exec(header)?.[1] ?? 0);
}
