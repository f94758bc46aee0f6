import { baseName, displayPath, isDSource, isWithin, joinPath, parentOf, pathBelow } from '../../files/paths';
import type { SourceFile } from '../../files/source-file';
import { RECIPE_FILES } from '../../project/dub/packages';
import { SETTINGS_FILE } from '../../project/settings';
import type { Workspace } from '../../workspace/workspace';
import { changeOf, unreadableCaveat, type Change, type FileMove, type TextEdit } from '../edits/edit';

/**
 * Keeps the paths in the recipes and settings above the moved files pointing at them. A build script that seems to name
 * one is only reported, since nothing is known of how it is read.
 */
export function fileListChange(
  workspace: Workspace,
  moves: readonly FileMove[],
  projectFolders: readonly string[],
): Change {
  const edits: TextEdit[] = [];
  const caveats = new Set<string>();
  for (const move of moves) {
    const top = projectFolders.filter((folder) => isWithin(folder, move.from)).sort((a, b) => a.length - b.length)[0];
    for (let folder = move.from; top !== undefined && folder !== top;) {
      folder = parentOf(folder);
      for (const name of [...RECIPES, ...SCRIPTS]) {
        const path = joinPath(folder, name);
        const source = workspace.files.kindOf(path) === 'file' ? workspace.files.read(path) : undefined;
        if (source?.kind === 'unreadable') caveats.add(unreadableCaveat(workspace, source));
        if (source?.kind !== 'source') continue;
        const [from, to] = [move.from, move.to].map((each) => pathBelow(folder, each));
        const found = from && to && RECIPES.includes(name) ? pathEdits(source, from, to) : [];
        edits.push(...found);
        if (found.length === 0 && from && mentions(source, from)) {
          caveats.add(`${displayPath(top, path)} seems to name ${from}; correct it by hand.`);
        }
      }
    }
  }
  return changeOf(edits, { caveats: [...caveats] });
}

const RECIPES = [...RECIPE_FILES, SETTINGS_FILE];
const SCRIPTS = ['meson.build', 'CMakeLists.txt', 'Makefile', 'makefile', 'GNUmakefile', 'build.sh', 'build.bat'];

/** Only strings that can be nothing but a path: a bare word may as well be the name of a package. */
function pathEdits({ path, text }: SourceFile, from: string, to: string): TextEdit[] {
  if (/["\\]/.test(to)) return [];
  return [...text.matchAll(/"((?:\.\/|\$PACKAGE_DIR\/)?)((?:[^"\\\r\n]|\\.)*)"/g)].flatMap((match) => {
    const [whole, prefix, written] = match;
    if (!isWithin(from, written.replace(/\/$/, '')) || !(whole.includes('/') || isDSource(written))) return [];
    const start = match.index + 1 + prefix.length;
    return [{ path, start, end: start + from.length, text: to }];
  });
}

function mentions({ path, text }: SourceFile, relativePath: string): boolean {
  const escaped = relativePath.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  const end = isDSource(relativePath) || relativePath.includes('/') ? '(?![\\w.-])' : '/';
  const isListed =
    RECIPES.includes(baseName(path)) && new RegExp(`(?:Paths|roots|exclude)\\b[^\\]\\n]*"${escaped}"`).test(text);
  return isListed || new RegExp(`(?<![\\w.-])${escaped}${end}`).test(text);
}
