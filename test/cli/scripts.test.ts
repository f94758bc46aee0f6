import { dmodls } from '../support/product';
import { writeTree } from '../support/tree';

test('a dub script is an input although its name has no ending, and another script is not', () => {
  const cwd = writeTree({
    run: '#!/usr/bin/env dub\n/+ dub.sdl:\nname "run"\n+/\nimport nowhere;\n',
    other: '#!/bin/sh\n',
  });
  const check = (input) => dmodls(['check', input], cwd);
  expect(check('run')).toMatchObject({ status: 1, stdout: expect.stringContaining('run:5:8') });
  expect(check('other').status).toBe(2);
});
