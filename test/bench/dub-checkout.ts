import fs from 'node:fs';
import path from 'node:path';

/** The checkout of dub 1.27 that `DUB_CHECKOUT` names. Without one, it says that its rows are left out. */
export function dubCheckout() {
  const folder = process.env.DUB_CHECKOUT;
  if (folder && fs.existsSync(path.join(folder, 'source/dub/dependency.d'))) return fs.realpathSync(folder);
  process.stdout.write('Left out: the rows that need a checkout of dub 1.27 in DUB_CHECKOUT.\n');
  return undefined;
}
