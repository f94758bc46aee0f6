import fs from 'node:fs';
import path from 'node:path';
import { clientSettingSchemas } from '../server/project/settings-schema';

const repository = path.join(__dirname, '..');
const read = (page) => fs.readFileSync(path.resolve(repository, page), 'utf8');
const prose = (page) => read(page).replace(/^```[^]*?^```/gm, '');
const pagesIn = (folder) =>
  fs.readdirSync(path.join(repository, folder)).flatMap((name) => (name.endsWith('.md') ? `${folder}/${name}` : []));

/** As GitHub makes them from the headings. */
function anchorsOf(page) {
  return [...prose(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

test('every link leads to a file, and to a heading in it', () => {
  const broken = ['.', 'docs', 'fixtures/cases', 'fixtures/definitions'].flatMap(pagesIn).flatMap((page) =>
    [...prose(page).matchAll(/\]\((?!https:)([^)#]*)#?([^)]*)\)/g)].flatMap(([link, file, anchor]) => {
      const target = file ? path.resolve(repository, page, '..', file) : path.resolve(repository, page);
      return fs.existsSync(target) && (!anchor || anchorsOf(target).includes(anchor)) ? [] : `${page}: ${link}`;
    }),
  );
  expect(broken).toEqual([]);
});

test('the README leads to every page', () => {
  expect(pagesIn('docs').filter((page) => !read('README.md').includes(`(${page}`))).toEqual([]);
});

test('settings.md has a row for every setting, and for nothing else', () => {
  const keys = read('docs/settings.md')
    .match(/^\| `[^|]*/gm)
    .flatMap((cell) => cell.match(/\w+/g));
  expect(['$schema', ...keys].sort()).toEqual(Object.keys(clientSettingSchemas()).sort());
});
