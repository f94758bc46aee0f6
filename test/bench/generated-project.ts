import fs from 'node:fs';
import path from 'node:path';

export const moduleName = (index) => `gen.p${Math.floor(index / 100)}.m${index}`;
export const modulePath = (root, index) => path.join(root, 'source', `${moduleName(index).replaceAll('.', '/')}.d`);

/**
 * Modules of about 700 bytes. Each imports the next, which makes one chain through them all, and two more further on.
 * One in 500 is misnamed: in turn with a name of its own, and as a copy of its neighbour. One in 1,000 has a module
 * constructor.
 */
export function generateProject(root, count) {
  for (let index = 0; index < count; index++) {
    const misnamed =
      index % 1000 === 250 ? `gen.old${index}` : index % 1000 === 750 ? moduleName(index + 1) : undefined;
    const imported = [index + 1, index + 2 + (index % 7), index + 100 + (index % 900)].filter((other) => other < count);
    const functions = [0, 1, 2].map(
      (n) =>
        `/// Step ${n}.\nint step${index}_${n}(Item${index} item, int times)\n{\n    int sum;\n    foreach (i; 0 .. times) sum += item.size * i;\n    return sum;\n}\n`,
    );
    const text = [
      `module ${misnamed ?? moduleName(index)};`,
      ...imported.map((other) => `import ${moduleName(other)};`),
      `struct Item${index} { int size; string label; }`,
      ...(index % 1000 === 100 ? ['shared static this() {}'] : []),
      ...functions,
    ];
    fs.mkdirSync(path.dirname(modulePath(root, index)), { recursive: true });
    fs.writeFileSync(modulePath(root, index), text.join('\n'));
  }
  fs.writeFileSync(path.join(root, 'source/app.d'), `import ${moduleName(0)};\nvoid main() { step0_0(Item0(), 1); }\n`);
}
