/**
 * Seeded trees of dub packages, each with its root in `app` and dub's home in `home`. `@ROOT@` stands for the tree.
 * They avoid what dub 1.27 and later releases read differently: dependencies with no source file, or that are programs.
 */
export function randomPackages(seed) {
  let state = Math.imul(seed, 0x9e3779b1) >>> 0;
  const random = () => {
    state = (state + 0x6d2b79f5) >>> 0;
    const mixed = Math.imul(state ^ (state >>> 15), state | 1);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
  const chance = (odds) => random() < odds;
  const pick = (items) => items[Math.floor(random() * items.length)];
  const some = (items, odds) => items.filter(() => chance(odds));
  const files = {};
  // dub takes the platforms of one setting in the order of a hash table, so paths with suffixes have no fixed order.
  const hasFixedOrder = chance(0.6);
  const registered = [];
  const selected = {};

  const libraries = ['kit', 'base-io', 'mid', 'zed']
    .filter(() => chance(0.7))
    .map((name) => ({
      name,
      versions: chance(0.5)
        ? undefined
        : [pick(VERSIONS), ...some(VERSIONS, 0.3)].filter((v, i, all) => all.indexOf(v) === i),
      configurations: pick([[], [], ['x', 'y'], ['y', 'x', 'z']]),
      parts: some(['inner', 'outer'], 0.2),
    }));

  const settingsOf = (tag) =>
    Object.entries(SETTINGS).flatMap(([name, values]) =>
      some([0, 1], 0.09).map(() => ({
        name,
        platform: chance(0.3) && !(hasFixedOrder && /mportPaths/.test(name)) ? pick(PLATFORMS) : '',
        values: [pick(values), ...some(values, 0.1)].map((value) => value.replace('#', tag)),
      })),
    );
  const blockOf = (tag, usable, odds, up) => {
    const used = some(usable, odds);
    return {
      settings: settingsOf(tag),
      environments: chance(0.2) ? { FLAVOUR: tag } : undefined,
      dependencies: used.map(({ name, versions, parts }) => ({
        name: parts.length > 0 && chance(0.5) ? `${name}:${pick(parts)}` : name,
        ...(versions ? { version: rangeAround(pick(versions), pick) } : { path: `${up}${name}` }),
        ...(versions && chance(0.12) && { optional: true, default: chance(0.5) }),
      })),
      subConfigurations: some(used, 0.3).flatMap(({ name, configurations }) =>
        configurations.length > 0 ? [[name, pick(configurations)]] : [],
      ),
    };
  };
  const recipeOf = (name, configurations, usable, up) => {
    const tag = name.replace('-', '_');
    const types =
      name === 'app' ? ['executable', 'library', 'dynamicLibrary'] : ['library', 'sourceLibrary', 'staticLibrary'];
    const head = (odds) => ({
      targetType: chance(odds) ? pick(types) : undefined,
      mainSourceFile: chance(0.12) ? pick(['source/app.d', 'more/start.d', './source/os_win.d']) : undefined,
    });
    return {
      name,
      ...head(0.4),
      ...blockOf(tag, usable, 0.5, up),
      debugType: chance(0.1)
        ? { ...blockOf(`${tag}_type`, [], 0, up), settings: [{ name: 'versions', platform: '', values: ['Custom'] }] }
        : undefined,
      configurations: configurations.map((each, index) => ({
        name: each,
        platforms: index < configurations.length - 1 && chance(0.3) ? [pick(PLATFORMS)] : undefined,
        ...head(0.4),
        ...blockOf(`${tag}_${each}`, usable, 0.2, up),
      })),
      subpackages: [],
    };
  };
  const write = (folder, recipe) => {
    const top = chance(0.85) ? 'source' : 'src';
    for (const file of [...FILES, ...some(['views/page.txt', 'source/app.d', 'src/main.d'], 0.4)]) {
      files[`${folder}/${file.replace(/^~/, top)}`] = '';
    }
    for (const each of [recipe, ...recipe.subpackages.filter((part) => part.name)]) {
      each.settings.push({ name: 'sourceFiles', platform: '', values: ['always.d'] });
    }
    if (chance(0.5)) files[`${folder}/dub.json`] = JSON.stringify(asJson(recipe), null, 1);
    else files[`${folder}/dub.sdl`] = asSdl(recipe);
  };
  const writeFamily = (folder, { name, configurations, parts }, usable, version) => {
    const recipe = { ...recipeOf(name, configurations, usable, version ? '@ROOT@/' : '../'), version };
    for (const part of parts) {
      const own = recipeOf(part, [], usable, '@ROOT@/');
      own.targetType = pick(['library', 'sourceLibrary']);
      if (part === 'outer') write(`${folder}/outer`, own);
      recipe.subpackages.push(part === 'outer' ? 'outer' : own);
      if (chance(0.5)) recipe.dependencies.push({ name: `${pick([name, ''])}:${part}`, version: '*' });
    }
    write(folder, recipe);
  };

  for (const [index, library] of libraries.entries()) {
    const { name, versions } = library;
    const later = libraries.slice(index + 1);
    if (!versions) writeFamily(name, library, later, undefined);
    // A fetched package names no paths.
    const usable = later.filter((each) => each.versions);
    for (const version of versions ?? []) {
      const spelled = version.replace('~', '').replace('+', '_');
      const place = pick(['fetched', 'fetched', 'fetched', 'added', 'searched']);
      const folder = {
        fetched: `home/.dub/packages/${name}-${spelled}/${name}`,
        added: `work/${name}${spelled}`,
        searched: `shelf/${name}${spelled}`,
      }[place];
      if (place === 'added') registered.push({ name, version, path: `@ROOT@/${folder}/` });
      writeFamily(folder, library, usable, version);
    }
    selected[name] = versions ? pick(versions) : { path: `../${name}` };
  }
  const configurations = pick([[], [], ['one'], ['one', 'two', 'three']]);
  writeFamily('app', { name: 'app', configurations, parts: some(['inner', 'outer'], 0.25) }, libraries, undefined);
  files['home/.dub/packages/local-packages.json'] = JSON.stringify([
    ...registered,
    { name: '*', path: '@ROOT@/shelf' },
  ]);
  if (chance(0.25)) files['app/dub.selections.json'] = JSON.stringify({ fileVersion: 1, versions: selected });
  return {
    files,
    hasFixedOrder,
    env: { FLAVOUR: 'plain', ...(chance(0.12) && { DFLAGS: '-d-version=Flagged  -g' }) },
    configuration: configurations.length > 1 && chance(0.3) ? 'three' : undefined,
  };
}

const VERSIONS = [
  '0.1.0',
  '0.1.4',
  '1.0.0',
  '1.0.3+b.7',
  '1.2.0-rc.2',
  '1.2.0-rc.10',
  '1.2.0',
  '1.10.1',
  '2.0.0-beta',
  '2.1.0',
  '~master',
  '~next',
];
const PLATFORMS = [
  'posix',
  'linux',
  'windows',
  'osx',
  'x86_64',
  'x86',
  'ldc',
  'dmd',
  'posix-ldc',
  'linux-x86_64-ldc',
  'windows-ldc',
];
const FILES = [
  'always.d',
  '~/core.d',
  '~/os_linux.d',
  '~/os_win.d',
  '~/deep/a1.d',
  '~/deep/b-.d',
  '~/.hidden/h.d',
  '~/head.di',
  'more/start.d',
  'more/sub/m.d',
  'source/os_win.d',
];
/** `#` becomes a word that tells the blocks apart. */
const SETTINGS = {
  sourcePaths: [
    'more',
    'source',
    './more/sub/',
    'source/deep',
    'source/.hidden',
    '$PACKAGE_DIR/more',
    'source/../more',
  ],
  importPaths: [
    'more',
    '.',
    'source/',
    'in/$PLATFORM-$ARCH',
    '${PACKAGE_DIR}/#',
    '$ROOT_PACKAGE_DIR/#',
    'in/$FLAVOUR',
    '../#',
    'a$$b',
  ],
  stringImportPaths: ['views', 'more', 'text/$PLATFORM_POSIX'],
  sourceFiles: [
    'more/start.d',
    'more/*.d',
    './more/sub/m.d',
    '$PACKAGE_DIR/more/start.d',
    'more/{sub/m,none}.d',
    'source/os_win.d',
  ],
  excludedSourceFiles: [
    ...[
      'source/os_win.d',
      './source/core.d',
      'source/os_[!l]*.d',
      '*/deep/*',
      'source/deep',
      'source/deep/[a-c]?.d',
      'more/*',
    ],
    ...[
      's{rc,ource}/{core,os_*}.d',
      'source/**/a1.d',
      '$PACKAGE_DIR/source/core.d',
      './source/*',
      'more/start.d',
      'source/deep/?-.d',
      'source/app.d',
      'source//core.d',
    ],
  ],
  versions: ['V_#', 'Shared', 'F_$FLAVOUR'],
  debugVersions: ['D_#'],
  dflags: ['-version=W_#', '-debug=E_#', '-unittest', '-debug'],
  buildOptions: ['unittests', 'debugMode'],
  buildRequirements: ['noDefaultFlags', 'allowWarnings', 'allowWarnings'],
};

function rangeAround(version, pick) {
  if (version[0] === '~') return pick([version, '*']);
  const [major, minor] = version.split('.');
  const near = [
    `~>${major}.${minor}`,
    `~>${version}`,
    `^${version}`,
    `>=${version}`,
    `<=${version}`,
    `>=${version} <2.2.0`,
  ];
  return pick(['*', '*', version, `==${version}`, `~>${major}`, '>0.1.0 <=2.1.0', '<2.0.0', ...near]);
}

function asJson(block) {
  if (typeof block === 'string') return block;
  const { name, version, targetType, mainSourceFile, platforms, environments, debugType } = block;
  const json = { name, version, targetType, mainSourceFile, platforms, environments };
  for (const { name, platform, values } of block.settings)
    (json[platform ? `${name}-${platform}` : name] ??= []).push(...values);
  return {
    ...json,
    dependencies: Object.fromEntries(block.dependencies.map(({ name, ...rest }) => [name, rest])),
    subConfigurations: Object.fromEntries(block.subConfigurations),
    buildTypes: debugType && { debug: asJson({ ...debugType, environments: undefined }) },
    configurations: block.configurations?.map(asJson),
    subPackages: block.subpackages?.length ? block.subpackages.map(asJson) : undefined,
  };
}

function asSdl(block) {
  const quoted = (values) => values.map((value) => JSON.stringify(value)).join(' ');
  const pairs = (object) => Object.entries(object).map(([key, value]) => `${key}=${JSON.stringify(value)}`);
  const nested = (head, inner) => `${head} {\n${asSdl(inner)}}`;
  return [
    ...['name', 'version', 'targetType', 'mainSourceFile', 'platforms'].flatMap((key) =>
      block[key] ? `${key} ${quoted([block[key]].flat())}` : [],
    ),
    ...Object.entries(block.environments ?? {}).map((pair) => `environments ${quoted(pair)}`),
    ...block.settings.map(
      ({ name, platform, values }) => `${name} ${quoted(values)} ${platform && `platform="${platform}"`}`,
    ),
    ...block.dependencies.map(({ name, ...rest }) => `dependency "${name}" ${pairs(rest).join(' ')}`),
    ...block.subConfigurations.map((pair) => `subConfiguration ${quoted(pair)}`),
    ...(block.debugType ? [nested('buildType "debug"', { ...block.debugType, environments: undefined })] : []),
    ...(block.configurations ?? []).map(({ name, ...rest }) => nested(`configuration "${name}"`, rest)),
    ...(block.subpackages ?? []).map((part) => (part.name ? nested('subPackage', part) : `subPackage "${part}"`)),
    '',
  ].join('\n');
}
