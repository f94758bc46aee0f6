import { isWithin, resolvePath } from '../../files/paths';
import type { Scope } from '../model';
import type { Text } from './literal-text';

/** What `import(name)` gives. As in the compiler, only a file that really lies under a `-J` folder is read. */
export function importedString(name: string, { resolver }: Scope): Text | undefined {
  const { files, build, names } = resolver.table;
  if (/^[\\/]|[:\0]|(?:^|[\\/])\.\.(?:[\\/]|$)/.test(name)) return undefined;
  for (const folder of build.stringImportPaths) {
    const path = resolvePath(folder, name);
    names.stringImports.add(files.realPath(path));
    if (files.kindOf(path) !== 'file') continue;
    const source = isWithin(files.realPath(folder), files.realPath(path))
      ? (resolver.replacements?.get(files.realPath(path)) ?? files.source(path))
      : undefined;
    if (!source) return undefined;
    resolver.dependencies.addText(source);
    const { text } = source;
    return { text, origins: [{ start: 0, end: text.length, source, offset: 0 }] };
  }
  return undefined;
}
