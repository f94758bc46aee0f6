import fc from 'fast-check';

const NAMES = ['red', 'blue', 'hue', 'hue.teal', 'hue.pink', 'hue.deep', 'hue.deep.navy', 'tone.grey'];

/** Small projects with misnamed files, several import paths, `-mv`, `-i`, package modules, and imports in every phase. */
export function randomProjects(seed, count) {
  const dice = fc.array(fc.noBias(fc.nat(9999)), { minLength: 400, maxLength: 400 });
  return fc.sample(dice, { seed, numRuns: count }).map((rolls) => {
    const below = (limit) => rolls.pop() % limit;
    return projectFrom({ below, chance: (percent) => below(100) < percent, pick: (list) => list[below(list.length)] });
  });
}

function projectFrom({ below, chance, pick }) {
  const names = NAMES.filter(() => chance(60));
  if (names.length === 0) names.push('red');
  const flags = pick([['-Ione', '-Itwo'], ['-Itwo:one'], ['-Ione'], []]);
  const folders = ['', ...['one/', 'two/'].filter((folder) => flags.join().includes(folder.slice(0, -1)))];
  const moved = chance(20) ? pick(['hue.teal', 'hue.deep', 'tone']) : undefined;
  if (moved) flags.push(`-mv=${moved}=moved`);
  flags.push(...pick([[], [], ['-i'], ['-i'], ['-i=hue'], ['-i=-hue.deep'], ['-i=.', '-i=-red']]));
  if (chance(50)) flags.push('-d-version=On');

  const imports = (most) =>
    Array.from({ length: below(most + 1) }, () => ({
      name: pick(chance(97) ? names : NAMES),
      place: pick(['top', 'top', 'top', 'top', 'top', 'struct', 'function', 'version', 'mixin', 'inline']),
    }));
  const modules = new Map([
    ['main.d', { declared: 'main', imports: [...imports(2), ...imports(2), { name: pick(names), place: 'top' }] }],
  ]);
  for (const name of [...names, ...names.filter(() => chance(10))]) {
    const isPackage = chance(names.some((other) => other.startsWith(`${name}.`)) ? 90 : 10);
    const relative = (moved ? name.replace(new RegExp(`^${moved}\\b`), 'moved') : name).replaceAll('.', '/');
    const path = `${pick(folders)}${relative}${isPackage ? '/package' : ''}${chance(5) ? '.di' : '.d'}`;
    modules.set(path, {
      declared: chance(68) ? name : chance(15) ? undefined : pick(chance(75) ? names : NAMES),
      imports: imports(2),
    });
  }
  const roots = ['main.d', ...[...modules.keys()].slice(1).filter((path) => path.endsWith('.d') && chance(8))];
  const shuffle = (list) =>
    list
      .map((item) => [below(100), item])
      .sort(([a], [b]) => a - b)
      .map(([, item]) => item);
  const arrangement = (arrange) => ({
    roots: arrange(roots),
    flags,
    files: Object.fromEntries(
      [...modules].map(([path, module]) => [path, textOf(path, module.declared, arrange(module.imports))]),
    ),
  });
  return { orders: [(list) => list, (list) => list.toReversed(), shuffle, shuffle].map(arrangement) };
}

/** The compiler prints each binding that it makes. */
function textOf(path, declared, imports) {
  const lines = imports.map(({ name, place }, index) => {
    const probe = `import m${index} = ${name}; pragma(msg, "BOUND " ~ __FILE__ ~ " ${name} " ~ m${index}.here);`;
    if (place === 'mixin') return `mixin(q{ ${probe.replace('__FILE__', `"${path}"`)} });`;
    if (place === 'inline') return probe.replace(/^import (\w+) = (.*?);/, 'private alias $1 = imported!"$2";');
    if (place === 'struct') return `struct S${index}_${path.replace(/\W/g, '_')} { ${probe} }`;
    if (place === 'function') return `void f${index}() { ${probe} }`;
    return place === 'version' ? `version (On) { ${probe} }` : probe;
  });
  return [declared ? `module ${declared};` : '', 'enum here = __FILE__;', ...lines, ''].join('\n');
}
