import fs from 'node:fs';
import { writeTree } from '../../support/tree';

/** Writes a shell script in dfmt's place, below `root`, and gives its path. By default it squeezes spaces. */
export function standInForDfmt(script = "tr -s ' ' | tr -d '\\r'", root = writeTree({}), name = 'bin/dfmt') {
  const path = `${root}/${name}`;
  fs.mkdirSync(path.replace(/[^/]*$/, ''), { recursive: true });
  fs.writeFileSync(path, `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  return path;
}
